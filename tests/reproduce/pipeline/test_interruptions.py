"""What happens to a build that is killed, disturbed or looked at while it runs."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager

import pytest

from ontime import read_table

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("built")]

STYLE = "ontime/reproduce/plots/style.py"
WRITE = "partial.write_bytes(data)"
# While the file `hold` exists, a job of a held build stops half-way through writing its result.
HELD_WRITE = f"""import os, time
        if "HOLD" in os.environ and path.name.startswith("fig"):
            partial.write_bytes(data[:99])
            Path("held").touch()
            while Path("hold").exists():
                time.sleep(0.05)
        {WRITE}"""


@contextmanager
def held_build(project, *arguments):
    (project.path / "held").unlink(missing_ok=True)
    (project.path / "hold").touch()
    run = subprocess.Popen(
        project.command(*arguments),
        cwd=project.path,
        env=os.environ | {"HOLD": "1"},
        stdout=subprocess.PIPE,
        start_new_session=True,
    )
    try:
        while not (project.path / "held").exists():
            assert run.poll() is None
            time.sleep(0.05)
        yield run
    finally:
        (project.path / "hold").unlink()
        run.communicate()  # until the last job has ended too


def test_a_killed_job_leaves_no_half_file_and_needs_no_repair(project):
    before = project.products()
    project.edit("ontime/storage/files.py", WRITE, HELD_WRITE)
    with held_build(project, "fig04") as run:
        refusal = project.run("fig03", status=2)
        assert "another run is using" in refusal
        assert "Traceback" not in refusal
        for inspection in ("--dry-run", "--summary", "--rulegraph"):
            project.run(inspection)
        os.killpg(run.pid, signal.SIGKILL)
    assert not (project.path / "results/fig04_repeat_ccdf.parquet").exists()

    project.edit("ontime/storage/files.py", HELD_WRITE, WRITE)
    project.run()
    assert project.products() == before


def test_a_job_that_outlives_its_build_cannot_pass_off_other_settings(new):
    new.edit("ontime/storage/files.py", WRITE, HELD_WRITE)
    with held_build(new, "fig06", "--config", "fig06={threshold: [1, 2, 3, 4, 5]}") as run:
        run.kill()
        run.wait()
        new.run("fig06")
    assert read_table("fig06", new.path).attrs["threshold"] == [1, 2, 3, 4, 5]
    assert new.jobs("fig06") == {"success_probability", "figure/fig06"}
    assert read_table("fig06", new.path).attrs["threshold"] == [0, 1, 2]


def test_a_figure_drawn_while_the_style_changed_does_not_pass_as_current(project):
    before, small, large = project.products(), '"font.size": 9', '"font.size": 12'
    project.edit("ontime/storage/files.py", WRITE, HELD_WRITE)
    project.run("fig04")

    project.edit(STYLE, small, large)
    with held_build(project, "fig04"):
        project.edit(STYLE, large, small)
    assert project.products() != before
    assert project.jobs("fig04") == {"figure/fig04"}
    assert project.products() == before
