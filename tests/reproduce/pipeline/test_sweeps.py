import math
import shlex
import sys

import pytest
from project import AWKWARD, Project

import ontime

SWEEP = """
sweeps:
  mine:
    p: [0.2, 0.6]
    target: 4
    delta: [0, 3]
    packets: [50, long-run]
    replications: 4
    chunk_size: 30
    channel:
      - independent
      - {model: gilbert-elliott, burst: 3}
      - {model: nakagami, m: 2, snr_db: [5, 8], threshold_db: 6}
"""
BLIND_SWEEP = """
sweeps:
  mine:
    scheduler: blind
    copies: 3
    p: 0.9
    target: 20
    delta: [0, 2, 8]
    packets: [50, long-run]
    replications: 4
    channel: [independent, {model: gilbert-elliott, burst: 10}]
"""
TABLE = "results/sweeps/mine.parquet"

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("sweeps")]


def as_stored(values):
    return pytest.approx(values, rel=5e-10, abs=0)  # half a unit of the tenth digit


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    project = Project.fresh(tmp_path_factory.mktemp("sweep") / AWKWARD)
    (project.path / "tiny.yaml").write_text(SWEEP)
    project.run("sweeps")
    return project


def test_a_sweep_has_every_point_with_its_exact_rate(swept):
    table = ontime.read_table("mine", swept.path)
    assert table["point"].tolist() == list(range(72))
    assert (swept.path / "figures/sweeps/mine.pdf").stat().st_size > 10_000
    bursty = table.query(
        "scheduler == 'mdp' and channel == 'gilbert-elliott' and delta == 3 and packets == 50"
    ).set_index("p")
    scenario = ontime.Scenario(0.6, 4, 3, channel=ontime.GilbertElliott(3))
    assert bursty["theory"][0.6] == as_stored(ontime.rate(scenario, "mdp", 50).rate)
    simulated = ontime.simulate(scenario, "mdp", 50, replications=4, seed=1)
    assert bursty["simulated"][0.6] == as_stored(simulated.rate)
    assert math.isnan(bursty["theory"][0.2])
    assert "burst must be at least 4" in bursty["note"][0.2]
    long_run = table[table["packets"].isna()]
    faded = long_run.query("scheduler == 'edf' and snr_db == 8 and delta == 0")["theory"].item()
    assert faded == pytest.approx(
        ontime.success_probability("nakagami", snr_db=8, threshold_db=6, m=2)
    )


@pytest.mark.filterwarnings("ignore::ontime.SamplingWarning")
def test_a_sweep_of_blind_sends_the_copies_that_it_is_told_to(tmp_path):
    project = Project.fresh(tmp_path / "blind")
    (project.path / "tiny.yaml").write_text(BLIND_SWEEP)
    project.run("sweeps")
    table = ontime.read_table("mine", project.path)
    fits = table[table["delta"] > 0]
    assert len(fits) == 8
    for row in fits.to_dict("records"):
        channel = None if row["channel"] == "independent" else ontime.GilbertElliott(10)
        scenario = ontime.Scenario(0.9, 20, row["delta"], channel=channel)
        expected = ontime.rate(scenario, "blind", row["packets"], copies=3)
        assert (row["theory"], row["miss"]) == as_stored((expected.rate, expected.miss))
        assert row["transmissions"] == as_stored(expected.transmissions) == 3
        if row["packets"]:
            simulated = ontime.simulate(scenario, "blind", 50, replications=4, seed=1, copies=3)
            assert row["simulated"] == as_stored(simulated.rate)
    assert table.query("delta == 0")["note"].str.contains("at most 1, not 3").tolist() == [True] * 4


def test_an_interrupted_sweep_resumes(swept):
    whole = (swept.path / TABLE).read_bytes()
    for name in (TABLE, ".work/chunks/mine.1.parquet"):
        (swept.path / name).unlink()
    assert swept.jobs("sweeps") == {"sweep_chunk/mine.1", "sweep_table/mine", "sweep_figure/mine"}
    assert (swept.path / TABLE).read_bytes() == whole


def test_a_damaged_plot_does_not_repeat_the_sweep(swept):
    (swept.path / "figures/sweeps/mine.png").write_bytes(b"damaged")
    assert swept.jobs("sweeps") == {"sweep_figure/mine"}


def test_a_cluster_with_other_chunks_gives_the_same_table(swept):
    submit = swept.path / "submit.py"
    submit.write_text(
        "import subprocess, sys\n"
        "print(sys.argv[1], file=open('submitted.txt', 'a'))\n"
        "node = {'PATH': '/usr/bin:/bin'}\n"
        "print(subprocess.Popen(['sh', sys.argv[2]], stdout=subprocess.DEVNULL, env=node).pid)\n"
    )
    swept.run(
        "sweeps",
        *("--executor", "cluster-generic", "--jobs", "2", "--seconds-between-status-checks", "1"),
        *(
            "--cluster-generic-submit-cmd",
            f"{shlex.quote(sys.executable)} submit.py {{rule}}:{{resources.mem_mb}}",
        ),
        *("--config", "output=cluster", "sweeps={mine: {chunk_size: 40}}"),
    )
    assert not swept.stale(
        "sweeps", "--config", "output=cluster", "sweeps={mine: {chunk_size: 40}}"
    )
    assert (swept.path / "submitted.txt").read_text().split() == ["sweep_chunk:1500"] * 2
    assert (swept.path / "cluster" / TABLE).read_bytes() == (swept.path / TABLE).read_bytes()
