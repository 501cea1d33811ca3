"""Both sides of the paper's general statements."""

from ontime_job import running

from ontime.reproduce.experiments.theorems import theorem_checks
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = theorem_checks(settings)
    write_table(table, snakemake.output.table, settings)
