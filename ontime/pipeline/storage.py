"""Tables as parquet files that carry their format version, settings and seed."""

import json
import math
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ontime.errors import InputError
from ontime.pipeline.files import write_whole
from ontime.tables import Table

FORMAT_VERSION = 1
_KEY = b"ontime"


def write_table(table: Table, path: Path) -> None:
    arrays = {}
    for name, column in table.columns.items():
        array = pa.array(column, from_pandas=True)  # NaN is stored as null
        if pa.types.is_null(array.type):
            array = array.cast(pa.int64() if None in column else pa.float64())
        arrays[name] = array
    about = {
        "format_version": FORMAT_VERSION,
        "seed": table.settings.get("seed"),
        "settings": table.settings,
    }
    buffer = pa.BufferOutputStream()
    stored = pa.table(arrays, metadata={_KEY: json.dumps(about)})
    pq.write_table(stored, buffer, compression="zstd", write_page_checksum=True)
    write_whole(path, buffer.getvalue().to_pybytes())


def read_table(path: Path) -> Table:
    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            stored = file.read(use_threads=False)
        about = json.loads(stored.schema.metadata[_KEY])
        version, settings = about["format_version"], about["settings"]
        columns = {name: stored[name].to_pylist() for name in stored.column_names}
    except (pa.ArrowException, OSError, ValueError, KeyError, TypeError):
        state = "is damaged or is not an ontime table" if path.exists() else "is missing"
        raise InputError(f"{path} {state}; run snakemake to rebuild it") from None
    if version > FORMAT_VERSION:
        raise InputError(f"{path} has format {version}, which needs a newer release of ontime")
    for name, column in columns.items():
        if pa.types.is_floating(stored[name].type):
            columns[name] = [math.nan if value is None else value for value in column]
    return Table(columns, settings)
