"""Algorithm 1's policy at every point of one figure's grid."""

from ontime_job import running

from ontime.reproduce.experiments.policies import policy_table
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = policy_table(settings)
    write_table(table, snakemake.output.table, settings)
