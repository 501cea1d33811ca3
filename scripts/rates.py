"""Exact and simulated on-time rates over one figure's grid."""

from ontime_job import running

from ontime.reproduce.experiments.rates import rate_table
from ontime.storage.tables import load_table, write_table

with running() as snakemake:
    settings = snakemake.params.settings
    policies = load_table(snakemake.input.policies)
    table = rate_table(settings, policies, snakemake.params.schedulers)
    write_table(table, snakemake.output.table, settings)
