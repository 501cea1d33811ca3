"""A sweep's table, joined from its chunks."""

from ontime_job import running

from ontime.reproduce.experiments.merging import merge
from ontime.storage.tables import load_table, write_table

with running() as snakemake:
    table = merge(map(load_table, snakemake.input.chunks))
    write_table(table, snakemake.output.table, snakemake.params.settings)
