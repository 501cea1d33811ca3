import re
import sys
from pathlib import Path

PROJECT = Path(workflow.basedir).parent

# In a checkout, run the package that lies beside this workflow, whichever one is installed.
sys.path.insert(0, str(PROJECT))

from ontime.errors import OntimeError
from ontime.pipeline import catalogue, jobs, lock
from ontime.pipeline.cache import Cache
from ontime.pipeline.config import load

try:
    local = [path.resolve() for path in Path().glob("config.yaml")]
    SETTINGS = load(*dict.fromkeys([PROJECT / "config.yaml", *local]), config)
    FOLDER = Path(SETTINGS["output"]).expanduser()
    if workflow.is_main_process:
        lock.hold(FOLDER)
except OntimeError as error:
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(2)

JOBS = {(job.rule, job.stem): job for job in jobs.plan(SETTINGS)}
CACHE = Cache(FOLDER, logger.warning, dry_run=workflow.output_settings.dryrun)


def inputs_of(rule):
    """A job's recipe and tables, which set it off only if it is stale."""

    def inputs(wildcards):
        job = JOBS[rule, wildcards.stem]
        mark = ancient if not workflow.is_main_process or CACHE.prepare(job) else str
        tables = [mark(str(FOLDER / need.outputs[0])) for need in job.needs.values()]
        return {"recipe": mark(str(CACHE.recipe(job))), "tables": tables}

    return unpack(inputs)


def outputs_of(rule):
    return [str(FOLDER / pattern) for pattern in jobs.RULES[rule][1]]


def stamp_of(rule):
    return str(FOLDER / jobs.stamp_pattern(rule))


def log_of(rule):
    return str(FOLDER / ".work" / "logs" / rule / "{stem}.log")


def stems_of(rule):
    """A pattern for the stems that this rule can make."""
    return "|".join(re.escape(stem) for kind, stem in JOBS if kind == rule) or "(?!)"


def files_of(rules, stems=None):
    """Everything that these rules make, for these stems or for all."""
    chosen = [job for job in JOBS.values() if job.rule in rules]
    wanted = [job for job in chosen if stems is None or job.stem in stems]
    return [str(FOLDER / name) for job in wanted for name in job.outputs]


def figure_files(entries):
    return files_of(["policies", "table", "figure"], [entry.stem for entry in entries])


def caption(wildcards):
    return catalogue.CAPTIONS[wildcards.stem]


def category(wildcards):
    return {"fig": "Paper", "ext": "Extensions"}.get(wildcards.stem[:3], "Audit")


def record_provenance():
    from ontime.pipeline import provenance

    provenance.record(FOLDER)
