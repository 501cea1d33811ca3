"""Where the public logs are that docs/development.md lists. They are not part of the project."""

import os
from pathlib import Path

import pytest

MEASURED = Path(os.environ.get("ONTIME_TRACES", "")).expanduser()
needs_measured_traces = pytest.mark.skipif(
    not os.environ.get("ONTIME_TRACES"), reason="ONTIME_TRACES names no folder of measured traces"
)
