"""Compare the tables in a folder with those of the last commit: compare_results.py [FOLDER]"""

import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from ontime.errors import OntimeError
from ontime.reproduce.pipeline import comparison

on_disk = Path(sys.argv[1] if sys.argv[1:] else "results")
with tempfile.TemporaryDirectory() as scratch:
    archive, committed = Path(scratch, "committed.zip"), Path(scratch, "results")
    if subprocess.run(["git", "archive", "-o", archive, "HEAD", "results"]).returncode:
        sys.exit("Error: the committed tables come from git, so run this in a git clone")
    with zipfile.ZipFile(archive) as files:
        files.extractall(scratch)
    try:
        problems = list(comparison.differences(committed, on_disk))
    except OntimeError as error:
        sys.exit(f"Error: {error}")
if problems:
    sys.exit("\n".join(problems))
count = len(comparison.table_names(on_disk))
print(
    f"All {count} tables agree with the committed ones, within {comparison.TOLERANCE:g} relative."
)
