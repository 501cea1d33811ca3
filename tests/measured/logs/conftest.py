import pandas as pd
import pytest

from ontime import read_trace


@pytest.fixture
def read(tmp_path):
    """The trace of a file with this text or these bytes, or of a DataFrame."""

    def read(content, **options):
        if isinstance(content, pd.DataFrame):
            return read_trace(content, **options)
        path = tmp_path / "a log"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_trace(path, **options)

    return read
