import json

import pytest

LOG = "examples/synthetic_log.csv"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("link", "field", "allowed", "goal"),
    [
        ("--burst 10 -T 4 --delta 2", "miss", 1e-7, "--miss 1e-7"),
        ("--burst 10 --p-good 0.99 -T 4 --delta 2", "miss", 1e-8, "--miss 1e-8"),
        ("-T 10 --delta 0", "miss", 3.3333333e-12, "--miss 3.3333333e-12"),
        (
            "--burst 9 -T 4 --delta 1 --survival 2",
            "unavailability",
            1e-9,
            "--availability 0.999999999",
        ),
    ],
)
@pytest.mark.parametrize("scheduler", ["mdp", "edf"])
def test_the_printed_p_and_loss_reach_the_goal(run, scheduler, link, field, allowed, goal):
    link += f" --scheduler {scheduler}"
    _, p, loss, *_ = run(f"design {link} {goal}").out.splitlines()[-1].split()
    for typed in (f"--p {p}", f"--loss {loss}"):
        found = json.loads(run(f"rate {link} {typed} --json").out)[field]
        assert 0.999 * allowed < found <= allowed * (1 + 1e-9)
    assert json.loads(run(f"design {link} {goal} --json").out)["loss"] == float(loss)


@pytest.mark.slow
def test_design_on_a_short_trace_leads_with_the_doubt(run, tmp_path):
    goal = "-T 4 --miss 1e-5 --scheduler edf"
    run(f"fit {LOG} --output {tmp_path}/link.json")
    fitted = json.loads(run(f"design --channel {tmp_path}/link.json {goal} --json").out)["delta"]
    text = run(f"design --trace {LOG} {goal}").out
    assert text.startswith("The trace is too short")
    assert text.splitlines()[-1].split()[:3] == ["edf", "40", str(fitted)]
    said = run(f"design --trace {LOG} {goal} --json")
    assert json.loads(said.out)["fitted_delta"] == fitted
    assert f"fitted to it needs delta = {fitted}" in said.err


@pytest.mark.slow
def test_replay_leads_with_the_best_schedulers_result(run):
    line = f"replay {LOG} -T 4 --delta 3"
    edf = json.loads(run(f"{line} --scheduler edf --json").out)
    assert run(line).out.startswith(f"With edf, {edf['on_time']} of 749 packets arrived on time")


@pytest.mark.slow
@pytest.mark.parametrize(("run_length", "delta", "disagrees"), [(2, 1, False), (12, 6, True)])
def test_replay_and_fit_say_where_the_fit_is_wrong(run, tmp_path, run_length, delta, disagrees):
    """No window is missed, and eight phases can follow only the shorter frame."""
    (tmp_path / "t.txt").write_text(("1\n" * run_length + "0\n" * run_length) * 2000)
    for line in (f"replay {tmp_path}/t.txt -T 7 --delta {delta}", f"fit {tmp_path}/t.txt"):
        assert ("believe the replay" in run(line).err) == disagrees
