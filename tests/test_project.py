import ast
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
    pairs = [re.fullmatch(r"([\w.-]+)==([\w.]+)", line) for line in lines if line[0] != "#"]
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


def test_the_conda_environment_agrees_with_pyproject_and_the_lock_file():
    python, _, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    names = [Requirement(line).name for line in PROJECT["dependencies"]]
    assert pip["pip"].pop() == f"typst=={pins('article/requirements.lock')['typst']}"
    assert python == "python" + PROJECT["requires-python"]
    assert pip["pip"] == [f"{name}=={pins('requirements.lock')[name]}" for name in names]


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


BASE = {"errors", "model"}
MATHEMATICS = {"theory", "simulation", "adaptation", "runtime"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("layer", "may_use"),
    [
        ("model", set()),
        ("theory/numerics", set()),
        ("theory", {"runtime"}),
        ("simulation", {"runtime"}),
        ("adaptation", set()),
        ("logs", {"links", "text"}),
        ("links", MATHEMATICS | {"schedulers", "text"}),
        ("sizing", MATHEMATICS | {"schedulers", "links", "text"}),
        ("storage", {"text"}),
        ("experiments", MATHEMATICS | {"schedulers", "sizing", "links", "storage", "text"}),
        ("audit", {"text"}),
        ("plots", {"storage"}),
        ("pipeline", {"storage", "text"}),
    ],
)
def test_data_flows_one_way(layer, may_use):
    reached = reached_from(*(ROOT / "ontime" / layer).rglob("*.py"))
    reached = {name for name in reached if not name.startswith("ontime/theory/numerics/")}
    assert {name.split("/")[1].removesuffix(".py") for name in reached} <= BASE | {layer} | may_use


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
