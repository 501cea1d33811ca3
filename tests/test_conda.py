"""environment.yml, as the real conda or micromamba makes it."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from project import ROOT, Project

pytestmark = pytest.mark.conda

FIGURE = "figures/fig06_success_vs_threshold"


def run(*command, cwd, **environment):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    done = subprocess.run(command, cwd=cwd, env=os.environ | environment, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def program():
    found = shutil.which("conda") or shutil.which("micromamba")
    if not found:
        pytest.exit("There is neither conda nor micromamba on PATH.", returncode=1)
    return found


@pytest.fixture
def folder(tmp_path):
    return Project.fresh(tmp_path / "ontime").path


def assert_built_as_committed(folder, python):
    """The same bytes need the locked libraries, and the provenance must name the jobs' Python."""
    for name in (f"{FIGURE}.pdf", f"{FIGURE}.png", "results/fig06_success_vs_threshold.parquet"):
        assert (folder / name).read_bytes() == (ROOT / name).read_bytes(), name
    recorded = json.loads((folder / "results/provenance.json").read_text())["python"]
    assert run(python, "--version", cwd=folder).split() == ["Python", recorded]


def test_the_environment_and_snakemake_are_all_that_is_needed(program, folder, tmp_path):
    prefix = tmp_path / "environment"
    run(program, "env", "create", "--yes", "-f", "environment.yml", "-p", prefix, cwd=folder)
    run(program, "run", "-p", prefix, "snakemake", "fig06", cwd=folder)
    assert_built_as_committed(folder, prefix / "bin/python")


def test_each_job_runs_in_that_environment_under_sdm_conda(program, folder, tmp_path):
    path = os.environ["PATH"]
    if not shutil.which("conda"):  # Snakemake cannot use micromamba
        base = tmp_path / "conda"
        run(program, "create", "--yes", "-p", base, "-c", "conda-forge", "conda", cwd=folder)
        path = f"{base / 'condabin'}:{path}"
    said = run(sys.executable, "-m", "snakemake", "fig06", "--sdm", "conda", cwd=folder, PATH=path)
    assert said.index("Making the jobs' conda environment") < said.index("[1/2]")
    (python,) = folder.glob(".snakemake/conda/*/bin/python")
    assert_built_as_committed(folder, python)
