"""Figure 3's table: P(x_m) by Proposition 1 and by simulation."""

from ontime_job import running

from ontime.reproduce.experiments.single_packets import packet_probabilities
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = packet_probabilities(settings)
    write_table(table, snakemake.output.table, settings)
