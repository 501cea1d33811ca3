"""One table as a web page, for the report."""

from pathlib import Path

from ontime_job import running

from ontime.reproduce.pipeline.pages import html_page
from ontime.storage.files import write_text
from ontime.storage.tables import load_table

with running() as snakemake:
    table = load_table(snakemake.input.table)
    page = html_page(snakemake.wildcards.stem, snakemake.params.caption, table)
    write_text(page, Path(snakemake.output.page))
