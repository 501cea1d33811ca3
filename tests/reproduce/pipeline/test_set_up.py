"""What can be checked about a build without running one."""

import json
import os
import re
import shutil
import subprocess

import pytest
from project import AWKWARD, ROOT

from ontime import InputError
from ontime.cli.main import main
from ontime.reproduce.pipeline import provenance, system

WORKFLOW = "\n".join(path.read_text("utf-8") for path in sorted(ROOT.glob("workflow/**/*.smk")))
RULES = dict(re.findall(r"^rule (\w+):\n((?: .*\n)+)", WORKFLOW, re.M))


@pytest.mark.parametrize("name", [name for name, text in RULES.items() if "script:" in text])
def test_a_rule_has_the_marker_and_its_own_seal_and_script(name):
    for line in ("MARKER,", f'seal=seal_of("{name}"),', f'"../../scripts/{name}.py"'):
        assert line in RULES[name]


def test_only_one_file_uses_snakemakes_internals():
    code = re.sub("#.*", "", WORKFLOW + (ROOT / "workflow/Snakefile").read_text("utf-8"))
    assert re.findall(r"(?<!/)\bworkflow\.\w+", code) == []


def test_an_environment_is_made_again_only_after_a_move(tmp_path):
    def plan(folder):
        done = subprocess.run(["make", "-n", "check"], cwd=folder, capture_output=True, check=True)
        return done.stdout.decode()

    checkout = tmp_path / AWKWARD
    extras = ("tests", "article", "notebook")
    for folder in (".venv", *extras):
        (checkout / folder).mkdir(parents=True)
    locks = ("requirements.lock", *(f"{folder}/requirements.lock" for folder in extras))
    for name in ("Makefile", "pyproject.toml", *locks):
        shutil.copy2(ROOT / name, checkout / name)
    for marker in ("ready", *(f"ready-for-{folder}" for folder in extras)):
        (checkout / ".venv" / marker).write_text(f"{checkout.resolve()}\n")
    assert "install -" not in plan(checkout)
    after = plan(checkout.rename(tmp_path / "renamed"))
    assert "-m venv --clear .venv" in after
    assert "-r tests/requirements.lock" in after


def test_a_changed_grid_is_named_in_one_short_line(tmp_path):
    (tmp_path / "results").mkdir()
    last = {"config": {"fig06": {"threshold": [0, 1]}}, "libraries": {}, "python": "3.0"}
    (tmp_path / provenance.FILE).write_text(json.dumps(last))
    grid = [step / 1000 for step in range(2501)]
    setting, version = provenance.changes(tmp_path, {"fig06": {"threshold": grid}})
    assert setting.startswith("The setting fig06.threshold was [0, 1] and is now [0.0, 0.001")
    assert setting.endswith("(2,501 values)")
    assert len(setting) < 100
    assert version.startswith("The version of python was 3.0")


def test_reproduce_refuses_plainly_on_windows(tmp_path, monkeypatch, capsys):
    for missing_on_windows in ("lockf", "F_TLOCK"):
        monkeypatch.delattr(os, missing_on_windows)
    assert main(["reproduce", str(tmp_path / "out")]) == 2
    assert "on Windows, run it in WSL" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_only_a_path_that_a_job_script_would_misread_is_refused_for_a_cluster(tmp_path):
    system.require_cluster_safe(tmp_path / AWKWARD)
    with pytest.raises(InputError, match="rename or move"):
        system.require_cluster_safe(tmp_path / "US$ 5")
