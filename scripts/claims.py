"""The verdict on each of the paper's statements, as a table and as a page."""

from pathlib import Path

from ontime_job import running

from ontime.reproduce.audit.claims import PAPER_SETTINGS
from ontime.reproduce.audit.summary import markdown
from ontime.reproduce.audit.verdicts import judge
from ontime.storage.files import write_text
from ontime.storage.tables import load_table, write_table

with running() as snakemake:
    evidence = {key: load_table(snakemake.input[key]) for key in PAPER_SETTINGS}
    claims = judge(**evidence)
    write_table(claims, snakemake.output.table, {key: t.attrs for key, t in evidence.items()})
    write_text(markdown(claims, evidence["readings"]), Path(snakemake.output.page))
