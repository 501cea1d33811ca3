"""The least cost at each miss limit, for the adaptive sender and for a fixed one."""

from ontime_job import running

from ontime.reproduce.experiments.adaptation import cost_table
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = cost_table(settings)
    write_table(table, snakemake.output.table, settings)
