"""The policies' actions on the states that the map shows."""

from ontime_job import running

from ontime.reproduce.experiments.policies import policy_map
from ontime.storage.tables import load_table, write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = policy_map(settings, load_table(snakemake.input.policies))
    write_table(table, snakemake.output.table, settings)
