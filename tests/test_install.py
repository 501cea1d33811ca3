"""`ontime reproduce` from a real installation, away from the checkout."""

import os
import subprocess
import sys

import pytest
from project import AWKWARD, ROOT, TINY

from ontime.storage.catalogue import FIGURES

pytestmark = pytest.mark.install


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def binaries(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment") / AWKWARD
    run(sys.executable, "-m", "venv", folder, cwd=folder.parent)
    return folder / "bin"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_reproduce_runs_to_the_end_and_keeps_an_edited_config(binaries, tmp_path, source):
    if source == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
        (package,) = tmp_path.glob("*.whl")
    else:
        package = f"git+{ROOT.as_uri()}"
    run(binaries / "pip", "uninstall", "--yes", "ontime", cwd=tmp_path)
    run(binaries / "pip", "install", "-c", ROOT / "requirements.lock", package, cwd=tmp_path)

    folder = tmp_path / "mes résultats (été)"
    (tmp_path / "tiny é.yaml").write_text(TINY.read_text(), encoding="utf-16")
    run(binaries / "ontime", "reproduce", folder.name, "--configfile", "tiny é.yaml", cwd=tmp_path)
    assert len(list(folder.glob("figures/*.pdf"))) == len(FIGURES)
    assert (folder / "config.yaml").read_bytes() == (ROOT / "config.yaml").read_bytes()

    edited = "fig04: {delta: 3}\r\n".encode("utf-16")
    (folder / "config.yaml").write_bytes(edited)
    run(binaries / "ontime", "reproduce", folder, "fig04", cwd=tmp_path)
    assert (folder / "config.yaml").read_bytes() == edited
    assert "delta: 3" in run(binaries / "ontime", "show", "fig04", cwd=folder)
