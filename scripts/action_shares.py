"""Figure 11's table: how often the policy sends, delays, drops and repeats."""

from ontime_job import running

from ontime.reproduce.experiments.actions import action_usage
from ontime.storage.tables import load_table, write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = action_usage(settings, load_table(snakemake.input.policies))
    write_table(table, snakemake.output.table, settings)
