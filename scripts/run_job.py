"""Carry out one job of the workflow: run_job.py RECIPE"""

import gc
import sys
from pathlib import Path

gc.set_threshold(100_000)  # a job is short, and most of what it allocates is libraries loading
sys.path.insert(0, str(Path(__file__).parents[1]))  # the same package as the Snakefile's

from ontime.errors import OntimeError  # noqa: E402
from ontime.pipeline.runner import run  # noqa: E402

try:
    run(Path(sys.argv[1]))
except OntimeError as error:
    sys.exit(f"Error: {error}")
gc.freeze()  # spares the interpreter a last walk through every object of every library
