"""The simulated misses of a radio that moves."""

from ontime_job import running

from ontime.reproduce.experiments.motion import miss_vs_doppler
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = miss_vs_doppler(settings)
    write_table(table, snakemake.output.table, settings)
