import ast
import inspect
import re
import subprocess
import sys
import tomllib

import pytest
import yaml
from imports import reached_from
from packaging.requirements import Requirement
from project import ROOT

import ontime

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def pins(*names):
    lines = [line for name in names for line in (ROOT / name).read_text().splitlines()]
    pairs = [
        re.fullmatch(r"([\w.-]+)==([\w.]+)( ; python_version .*)?", line)
        for line in lines
        if line[0] != "#"
    ]
    assert all(pairs), "a lock file holds only name==version"
    return {pair[1].lower().replace("_", "-"): pair[2] for pair in pairs}


def test_the_lock_files_satisfy_pyproject():
    folders = (".", "tests", "benchmarks", "article", "notebook")
    locked = pins(*(f"{folder}/requirements.lock" for folder in folders))
    extras = [
        line
        for name in ("setup", "test", "benchmark", "article", "explore")
        for line in PROJECT["optional-dependencies"][name]
    ]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras):
        assert locked[wanted.name] in wanted.specifier


def test_the_conda_environment_has_the_locked_versions():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())
    _, from_conda, _, pip = environment["dependencies"]
    lines = [from_conda.replace("=", "=="), *(line for line in pip["pip"] if line[0] != "-")]
    locked = pins("requirements.lock", "article/requirements.lock")
    assert dict(line.split("==") for line in lines) == locked
    assert "--only-binary=:all:" in pip["pip"]
    assert environment["channels"] == ["conda-forge"]


def test_there_is_one_range_of_pythons():
    oldest, newest = re.findall(r"EST_PYTHON := (.*)", (ROOT / "Makefile").read_text())
    specifier = f">={oldest},<3.{int(newest[2:]) + 1}"
    assert PROJECT["requires-python"] == specifier
    assert f"- python{specifier}\n" in (ROOT / "environment.yml").read_text()
    for name in ("README.md", "article/sections/repeating.typ"):
        assert f"Python {oldest} to {newest}" in (ROOT / name).read_text(encoding="utf-8")
    tested = yaml.safe_load((ROOT / ".github/workflows/ci.yml").read_text())["jobs"]["ci"]
    assert tested["strategy"]["matrix"]["python"] == [oldest, newest]


def test_the_notebooks_lock_file_adds_marimo_and_changes_nothing():
    added = pins("notebook/requirements.lock")
    assert "marimo" in added
    assert not added.keys() & pins("requirements.lock").keys()


def test_there_is_one_version():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert ontime.__version__ == PROJECT["version"] == citation["version"]


def test_every_public_name_loads_and_is_documented():
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    for name in ontime.__all__:
        assert getattr(ontime, name).__name__ == name
        assert f"`{name}" in manual


LAYERS = ["support", "model", "theory", "simulation", "measured", "planning", "storage"]
LAYERS += ["reproduce", "cli"]


def layers_reached(paths):
    return {name.split("/")[1] for name in reached_from(*paths)} - {"errors.py"}


def test_the_package_has_no_folder_but_its_layers():
    assert {path.parent.name for path in ROOT.glob("ontime/*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_below_it(layer):
    below = LAYERS[: LAYERS.index(layer) + 1]
    assert layers_reached((ROOT / "ontime" / layer).rglob("*.py")) <= set(below)


@pytest.mark.parametrize(
    ("files", "may_use"),
    [
        ("storage/*.py", []),
        ("planning/adaptation/*.py", []),
        ("measured/logs/**/*.py", []),
        ("reproduce/audit/*.py", []),
        ("reproduce/plots/*.py", ["storage"]),
        ("reproduce/pipeline/*.py", ["storage"]),
    ],
)
def test_a_folder_that_computes_no_rate_imports_no_mathematics(files, may_use):
    allowed = {"support", "model", files.partition("/")[0], *may_use}
    assert layers_reached((ROOT / "ontime").glob(files)) <= allowed


def test_the_simulator_shares_no_formula_with_the_theory():
    simulator = [path for path in ROOT.glob("ontime/simulation/*.py") if path.stem != "simulate"]
    assert layers_reached(simulator) == {"support", "model", "simulation"}


@pytest.mark.slow
def test_the_mathematics_loads_no_tables_or_plots():
    program = "import sys, ontime; ontime.rate, ontime.simulate, ontime.design; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    loaded = set(done.stdout.split())
    assert "numpy" in loaded
    assert not loaded & {"pandas", "matplotlib", "snakemake"}


def test_a_folders_init_holds_no_code():
    for path in (ROOT / "ontime").glob("*/**/__init__.py"):
        assert len(ast.parse(path.read_text(encoding="utf-8")).body) == 1, path


@pytest.mark.parametrize("name", [name for name in ontime.__all__ if name.islower()])
def test_a_public_function_explains_its_parameters_its_result_and_its_errors(name):
    function = getattr(ontime, name)
    sections = dict(re.findall(r"^(\w+)\n-+\n((?:.+\n?)+)", inspect.getdoc(function), re.M))
    assert sections.keys() >= {"Parameters", "Returns", "Raises"}
    explained = re.findall(r"^(\w[\w, ]*?)(?: :|$)", sections["Parameters"], re.M)
    assert ", ".join(explained) == ", ".join(inspect.signature(function).parameters)
