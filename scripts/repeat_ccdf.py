"""Figure 4's table: P(S − T > j) by Proposition 2 and by simulation."""

from ontime_job import running

from ontime.reproduce.experiments.single_packets import repeat_distributions
from ontime.storage.tables import write_table

with running() as snakemake:
    settings = snakemake.params.settings
    table = repeat_distributions(settings)
    write_table(table, snakemake.output.table, settings)
