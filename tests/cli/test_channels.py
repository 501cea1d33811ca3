"""Saved Markov channels: the file, the commands that take it, and sweeps."""

import json
import sys

import pytest
from project import ROOT

import ontime
from ontime.reproduce.experiments import sweeps
from ontime.reproduce.pipeline import config
from ontime.reproduce.pipeline.sweep_schema import sweep_points
from ontime.storage.channels import load_channel, save_channel

LOG = "examples/synthetic_log.csv"
CHANCES = {
    "success": [0.95, 0.3, 0],
    "move": [[0.97, 0.029, 0.001], [0.3, 0.7, 0], [0.01, 0, 0.99]],
}
THREE = ontime.MarkovChannel(**CHANCES)
MISS, UNAVAILABILITY = 0.0796886127, 0.0698204620  # for edf at T = 4, δ = 3, survival 3
CLEAN = '{"format_version": 1,\n"success": [1, 0.25],\n"move": [[0.9, 0.1], [0.5, 0.5]]}'


@pytest.fixture
def saved(tmp_path):
    save_channel(THREE, tmp_path / "link.json")
    return tmp_path / "link.json"


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.replace("\n", "\r\n").encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-be")),
        ("// Zürich\r" + CLEAN.replace("]]", "], /* a, b */ ],")).encode("cp1252"),
        CLEAN.replace('"move"', '"note": "a // b,]", “Move”').encode(),
        CLEAN.replace("0.25", '"25%"').replace('"format_version": 1,', "").encode(),
    ],
)
def test_an_edited_file_reads_like_a_clean_one(tmp_path, data):
    (tmp_path / "c.json").write_bytes(data)
    expected = ontime.MarkovChannel([1, 0.25], [[0.9, 0.1], [0.5, 0.5]])
    assert load_channel(tmp_path / "c.json") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seq\n1\n2\n", "line 1 is not JSON"),
        (CLEAN[:-3], "line 3 is not JSON"),
        ("[1, 2]", "holds no channel"),
        ("[" * 50_000, "nested too deeply" if sys.version_info < (3, 14) else "is not JSON"),
        (CLEAN.replace(": 1,", ": 2,"), "format_version 2"),
        (CLEAN.replace("move", "moves"), "has no 'move'"),
        (CLEAN.replace("format_version", "success"), "appears twice"),
        (CLEAN.replace("format_version", "p"), "success and move give 0.875"),
        (CLEAN.replace("0.25", "NaN"), "success[1] must be a finite number"),
        (CLEAN.replace("0.25", '"0,25"'), "type 0.25"),
        (CLEAN.replace("0.9,", "0.8,"), "move[0] must add up to 1"),
        (CLEAN.replace("0.5, 0.5", "0, 1"), "reducible"),
    ],
    ids=lambda value: value[:30],
)
def test_a_wrong_file_is_refused_with_the_cause(run, tmp_path, text, message):
    (tmp_path / "c.json").write_text(text)
    said = run(f"rate --channel {tmp_path}/c.json -T 4 --delta 3", status=2).err
    assert "c.json: " in said
    assert message in said


def test_the_saved_fit_predicts_what_replay_shows(run, tmp_path):
    printed = run(f"fit {LOG} --output {tmp_path}/link.json --json").out
    (tmp_path / "printed.json").write_text(printed)
    assert load_channel(tmp_path / "printed.json") == load_channel(tmp_path / "link.json")
    schedule = "-T 4 --delta 3 --survival 2 --scheduler edf --json"
    exact = json.loads(run(f"rate --channel {tmp_path}/link.json {schedule}").out)
    replayed = json.loads(run(f"replay {LOG} {schedule}").out)
    assert replayed["fitted"] == exact["rate"] == pytest.approx(replayed["rate"], abs=0.01)
    assert replayed["fitted_unavailability"] == exact["unavailability"]
    assert replayed["ci_low"] < replayed["rate"] < replayed["ci_high"]


def test_fit_spares_its_trace_and_doubts_a_short_one(run, tmp_path):
    log = tmp_path / "t.txt"
    log.write_text("1\n" * 50)
    assert "would overwrite" in run(f"fit {log} --output {log}", status=2).err
    assert "is not a file" in run(f"fit {log} --output {tmp_path}", status=2).err
    assert "0 lost slots are too few" in run(f"fit {log}").err


def test_every_command_takes_a_channel_or_says_why_not(run, saved):
    def answer(line):
        return json.loads(run(f"{line} --channel {saved} -T 4 --scheduler edf --json").out)

    exact = answer("rate --delta 3 --survival 3")
    assert [exact["miss"], exact["unavailability"]] == pytest.approx([MISS, UNAVAILABILITY])
    assert not {"survival", "unavailability"} & answer("rate --delta 3").keys()
    simulated = answer("simulate --delta 3 --survival 3 --packets 1e5")
    assert simulated["unavailability"] == pytest.approx(UNAVAILABILITY, rel=0.1)
    assert answer("design --miss 0.0797")["delta"] == 3
    assert answer("design --survival 3 --availability 93.01%")["delta"] == 3
    link = f"--channel {saved} -T 4 --delta 3"
    assert "only the channel's p" in run(f"policy {link}").err
    assert "independent slots" in run(f"adapt {link} --miss 0.1 --links 2", status=2).err
    for other in ("--p 0.5", "--burst 3"):
        assert "cannot go with --channel" in run(f"rate {link} {other}", status=2).err


def sweep_over(*channels):
    block = {"target": 4, "delta": 3, "scheduler": "EDF", "channel": list(channels)}
    loaded = config.load(ROOT / "config.yaml", {"sweeps": {"mine": block}})
    return loaded["sweeps"]["mine"] | {name: loaded[name] for name in ("solver", "seed")}


def test_a_sweep_takes_markov_channels_inline_and_from_a_file(saved):
    settings = sweep_over({"model": "Markov", **CHANCES}, {"file": str(saved)})
    table = sweeps.chunk(settings | {"chunk": 0, "chunks": 1})
    assert list(table["channel"]) == ["markov #1", "markov link"]
    assert list(table["miss"]) == pytest.approx([MISS] * sweep_points(settings))
    assert list(table["p"]) == [THREE.p] * 2


def test_a_changed_file_changes_the_sweeps_settings(saved):
    before = sweep_over(str(saved))
    assert sweep_over(*before["channel"]) == before
    saved.write_text(CLEAN)
    assert sweep_over(str(saved)) != before


def test_a_wrong_markov_channel_is_refused_with_the_config(saved):
    for channels, message in [
        ([{"model": "markov", "success": [1]}], "needs 'move'"),
        ([{"model": "markov", "success": ["1", "0"], "move": [[0, 1], [1, 0]]}], "periodic"),
        ([{"file": "nowhere.json"}], "nowhere.json: no such file"),
        ([{"file": str(saved), **CHANCES}], "stands for"),
        ([str(saved)] * 2, "two channels named 'link'"),
    ]:
        with pytest.raises(ontime.InputError, match=message):
            sweep_over(*channels)
