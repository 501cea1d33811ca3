"""Typesets the article in article/ from the tables and figures. It needs the optional Typst."""

import json
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from importlib import metadata
from pathlib import Path

from ontime.errors import InputError

_REFUSAL = "assertion failed: "  # how Typst reports a `needs` of article/tables.typ


def typst_version() -> str:
    try:
        return metadata.version("typst")
    except metadata.PackageNotFoundError:
        raise InputError(
            "the article needs Typst: run make article, or pip install typst"
        ) from None


def typeset(sources: Path, tables: Mapping[str, Path], figures: Iterable[Path]) -> bytes:
    """The PDF, with the same bytes each time. Refuses tables that its text would be untrue of."""
    import typst

    from ontime.storage.tables import load_table, records

    loaded = {name: load_table(path) for name, path in tables.items()}
    data = {name: {"settings": t.attrs, "rows": records(t)} for name, t in loaded.items()}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for source in sources.rglob("*.*"):  # copytree would also copy read-only modes
            (copy := folder / source.relative_to(sources)).parent.mkdir(exist_ok=True)
            shutil.copyfile(source, copy)
        (folder / "figures").mkdir()
        for figure in figures:
            shutil.copyfile(figure, folder / "figures" / figure.name)
        (folder / "tables.json").write_text(json.dumps(data), encoding="utf-8")
        try:
            return typst.compile(folder / "article.typ", ignore_system_fonts=True)
        except typst.TypstError as error:
            if not error.message.startswith(_REFUSAL):
                raise InputError(f"Typst cannot typeset the article:\n{error.diagnostic}") from None
            reason = error.message.removeprefix(_REFUSAL)
            raise InputError(f"the article doesn't fit these results: {reason}") from None
