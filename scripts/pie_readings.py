"""Figure 11's shares under other readings of the paper."""

from ontime_job import running

from ontime.reproduce.experiments.pie_readings import pie_readings
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = pie_readings(settings)
    write_table(table, snakemake.output.table, settings)
