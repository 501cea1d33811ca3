"""The misses and transmissions of senders with and without feedback."""

from ontime_job import running

from ontime.reproduce.experiments.feedback import miss_vs_delta
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = miss_vs_delta(settings)
    write_table(table, snakemake.output.table, settings)
