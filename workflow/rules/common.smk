# What the rules share: their sources, their seals and the start and end of a build.

import re
from functools import cache

from snakemake.utils import available_cpu_count

from ontime.pipeline import provenance
from ontime.pipeline import seals
from ontime.pipeline import start_up

PACKAGE = Path(ontime.__file__).parent
LOGS = OUT / ".work/logs"
BENCHMARKS = OUT / ".work/benchmarks"

EVERY_SCRIPT = (
    "scripts/ontime_job.py",
    "__init__.py",
    "__init__.pyi",
    "errors.py",
    "model",
    "pipeline/seals.py",
    "storage/files.py",
    "storage/tables.py",
)
SOLVING = (
    "experiments/grids.py",
    "experiments/policies.py",
    "storage/policies.py",
    "theory",
    "runtime",
)
SIMULATING = ("schedulers.py", "simulation", "runtime")

# A default in the workflow's profile would override the user's own profile.
if workflow.resource_settings.cores is None and workflow.resource_settings.nodes is None:
    workflow.resource_settings.cores = available_cpu_count()
    workflow.register_resource("_cores", available_cpu_count())

if workflow.is_main_process:
    with refusing_plainly():
        start_up.note_versions(OUT)


def code(*names):
    """A rule's script, the files and folders of the package that it runs, and the versions."""
    files = [OUT / start_up.VERSIONS]
    for name in (*names, *EVERY_SCRIPT):
        path = (PROJECT if name.startswith("scripts/") else PACKAGE) / name
        files += sorted(path.rglob("[!_]*.py")) if path.is_dir() else [path]
    # Relative paths let the checkout move without a rebuild.
    here = Path.cwd()
    files = [path.relative_to(here) if path.is_relative_to(here) else path for path in files]

    def sources(wildcards):
        begin()
        return [local(str(path)) for path in dict.fromkeys(files)]

    return sources


@cache
def begin():
    """Runs when the first job is planned: only then does Snakemake know whether it will build."""
    if not workflow.is_main_process:
        return
    for change in provenance.changed_settings(OUT, SETTINGS):
        logger.warning(f"The setting {change}")
    sources = [*PACKAGE.rglob("*.py"), *PROJECT.glob("scripts/*.py")]
    with refusing_plainly():
        if workflow.executor_plugin and not workflow.dryrun:
            start_up.claim(OUT, sources)
        elif postdated := start_up.postdated(OUT, sources):
            logger.warning(f"{postdated[0]} is dated in the future; a build may rerun more jobs")


def seal_of(rule):
    """The parameter that changes when a job's files are not as it left them."""
    return lambda wildcards: inspect_seal(f"{OUT} {rule} {dict(wildcards)}")


SEALS = []


@cache
def inspect_seal(job):
    seal = seals.inspect(job)
    SEALS.append(seal)
    for name in seal.changed_outputs:
        say_once(f"{name} is damaged or was edited; it will be rebuilt")
    for name in seal.changed_inputs:
        if not name.endswith(".parquet"):  # a table is spoken of by the job that makes it
            say_once(f"{name} has changed")
    return seal.value


@cache
def say_once(message):
    logger.warning(message)


def finish():
    if workflow.touch:
        for seal in SEALS:
            seals.accept(seal)
    else:
        provenance.record(OUT, BENCHMARKS, SETTINGS)


def one_of(names):
    """A wildcard constraint."""
    return "|".join(map(re.escape, names)) or "(?!)"


def files_of(*stems):
    """The figures with their tables and policies, so that Snakemake also remakes a lost table."""
    files = []
    for entry in map(catalogue.entry, stems):
        files += [OUT / f"figures/{entry.stem}.{kind}" for kind in ("pdf", "png")]
        files += [OUT / f"results/{entry.stem}.parquet"] * entry.has_table
        files += [OUT / f"results/policies/{entry.stem}.parquet"] * entry.has_policies
    return files


def category(wildcards):
    return {"fig": "Paper", "ext": "Extensions"}.get(wildcards.stem[:3], "Audit")
