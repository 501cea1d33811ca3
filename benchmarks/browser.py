"""Starts `make explore`, and works its page in headless Chromium, for timing and for the tests."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Locator, Page, sync_playwright

from benchmarks.processes import ROOT

PANELS = ("arrivals", "policy", "rates")
SLIDERS = {"p": 0.05, "target": 1, "delta": 1, "burstiness": 1, "cap": 1}  # steps, in order
PATIENCE = 90  # seconds; the first visit compiles the solver

_FLAGS = [
    *(
        f"--disable-{what}"
        for what in ["gpu", "quic", "background-networking", "component-update", "sync"]
    ),
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@dataclass(frozen=True)
class Server:
    pid: int
    port: int
    log: Path

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}/"


@contextmanager
def serving() -> Iterator[Server]:
    """`make explore` on a free port, until the block ends."""
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = ["make", "explore", f"ARGS=--headless --port {port}"]
    with (
        tempfile.NamedTemporaryFile() as log,
        subprocess.Popen(command, cwd=ROOT, stdout=log, stderr=log, start_new_session=True) as make,
    ):
        server, deadline = Server(make.pid, port, Path(log.name)), time.monotonic() + PATIENCE
        try:
            while not _answers(port):
                if make.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"make explore did not start:\n{server.log.read_text()}")
                time.sleep(0.1)
            yield server
        finally:
            if make.poll() is None:
                os.killpg(make.pid, signal.SIGTERM)


@contextmanager
def blank_page() -> Iterator[Page]:
    """A page of the Chromium on PATH. Playwright only drives it, and downloads nothing."""
    chromium = shutil.which("chromium")
    if not chromium:
        raise SystemExit("There is no chromium on PATH. On Debian: apt-get install chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=_FLAGS, chromium_sandbox=os.geteuid() != 0
        )
        yield browser.new_page(viewport={"width": 1280, "height": 900})


def visit(page: Page, server: Server) -> None:
    """Open the notebook, and wait for all its pictures."""
    page.goto(server.address)
    for panel in PANELS:
        page.locator(f"#{panel} img").wait_for(timeout=1000 * PATIENCE)


def slider(page: Page, panel: str, name: str) -> Locator:
    return page.locator(f"#{panel}").get_by_role("slider").nth(list(SLIDERS).index(name))


def move(page: Page, panel: str, **setting: float) -> None:
    """Move all of a panel's sliders with the arrow keys, and wait until the page has followed."""
    for name, value in setting.items():
        handle = slider(page, panel, name)
        steps = round((value - float(handle.get_attribute("aria-valuenow") or "")) / SLIDERS[name])
        for _ in range(abs(steps)):
            handle.press("ArrowRight" if steps > 0 else "ArrowLeft")
    page.locator(f"#{panel}").get_by_text(title(**setting), exact=True).wait_for()


def title(p: float, target: float, delta: float, burstiness: float, cap: float) -> str:
    """The line above the picture of this setting."""
    losses = f"bursts of {burstiness / p:.3g} slots" if burstiness > 1 else "independent losses"
    return f"p = {p:g}, T = {target}, δ = {delta}, {losses}, delays up to {cap}"


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
