"""Unavailability against the survival time, exact and simulated."""

from ontime_job import running

from ontime.reproduce.experiments.outages import unavailability
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = unavailability(settings)
    write_table(table, snakemake.output.table, settings)
