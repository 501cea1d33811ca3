"""One share of a sweep's points."""

from ontime_job import running

from ontime.reproduce.experiments.sweeps import chunk
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = chunk(settings)
    write_table(table, snakemake.output.table, settings)
