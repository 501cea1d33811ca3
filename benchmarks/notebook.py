"""The delay from a slider's step to the new picture on the screen, in headless Chromium."""

import runpy
import statistics
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from playwright.sync_api import Page

from benchmarks import browser
from benchmarks.measure import Fact, Race, duration, seconds
from benchmarks.processes import ROOT

PAPER = {"p": 0.2, "target": 5, "delta": 2, "burstiness": 1, "cap": 20}
# Corners of each panel's sliders, where the work is largest.
SLOWEST = {
    "arrivals": {"p": 0.95, "target": 30, "delta": 10, "burstiness": 10, "cap": 20},
    "policy": {"p": 0.95, "target": 22, "delta": 10, "burstiness": 10, "cap": 20},
    "rates": {"p": 0.1, "target": 20, "delta": 10, "burstiness": 10, "cap": 20},
}
ROUNDS = 15

# Timed inside the page, from the key press until a frame has the new picture.
_WATCH = """panel => {
    const picture = () => document.querySelector(`#${panel} img`), before = picture().src;
    const frame = () => new Promise(requestAnimationFrame);
    window.delay = new Promise(done => addEventListener("keydown", async key => {
        while (picture().src == before) await frame();
        await picture().decode();
        await frame();
        done((performance.now() - key.timeStamp) / 1000);
    }, {once: true, capture: true}));
}"""


def rows(scratch: Path) -> Iterator[Race | Fact]:
    sys.path.append(str(ROOT / "notebook"))
    explore = runpy.run_path(str(ROOT / "notebook" / "explore.py"))
    shows = {panel: explore[f"show_{panel}"] for panel in browser.PANELS}
    shows["arrivals"] = partial(shows["arrivals"], seed=1)
    with browser.blank_page() as page, browser.serving() as server:
        yield Fact("Opening the page", duration(seconds(partial(browser.visit, page, server))))
        for panel, show in shows.items():
            for setting in (PAPER, SLOWEST[panel]):
                browser.move(page, panel, **setting)
                direct = partial(show, explore["scenario_of"](**setting))
                turns = [_turn(page, panel, direct) for _ in range(ROUNDS)]
                delay, alone = map(statistics.median, zip(*turns, strict=True))
                work = f"A step of δ in `{panel}`, {browser.title(**setting)}"
                yield Race(work, delay, "The same in Python alone", alone)


def _turn(page: Page, panel: str, direct: Callable[[], object]) -> tuple[float, float]:
    """The seconds of a step back onto the setting, and of the same work without the browser."""
    _step(page, panel, "ArrowLeft")
    with warnings.catch_warnings(record=True):  # as on the page; ignoring them would skip work
        return _step(page, panel, "ArrowRight"), seconds(direct)


def _step(page: Page, panel: str, key: str) -> float:
    page.evaluate(_WATCH, panel)
    browser.slider(page, panel, "delta").press(key)
    return page.evaluate("window.delay")
