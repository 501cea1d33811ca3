"""Figure 6's table: p against the SNR threshold, exact and simulated."""

from ontime_job import running

from ontime.reproduce.experiments.single_packets import success_probabilities
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = success_probabilities(settings)
    write_table(table, snakemake.output.table, settings)
