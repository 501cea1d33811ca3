# What happens before and after the jobs of a build.

from snakemake.utils import available_cpu_count

from ontime.reproduce.pipeline import lock
from ontime.reproduce.pipeline.terminal import Terminal

TERMINAL = Terminal(OUT, JOB_RULES, internals.wants_full_output(workflow))

internals.use_cores_by_default(workflow, available_cpu_count())

if system.call_python_by_name():

    envvars:
        "PATH",


if internals.is_main_process(workflow):
    dates.date_marker(OUT)
    if not internals.is_module(workflow):
        TERMINAL.attach(logger)


onstart:
    with refusing_plainly():
        lock.hold(OUT)
        dates.move_from_future(OUT)


onsuccess:
    if internals.only_touches(workflow):
        for inspection in INSPECTIONS.values():
            seals.accept(inspection, SCRIPTS)
    else:
        provenance.record(OUT, LOGS, SETTINGS)
    TERMINAL.report_success()


onerror:
    TERMINAL.report_failures()
