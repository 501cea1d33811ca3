"""Compare two folders of tables: compare_results.py COMMITTED REBUILT"""

import sys
from pathlib import Path

from ontime.errors import OntimeError
from ontime.reproduce.pipeline import comparison

committed, rebuilt = map(Path, sys.argv[1:])
try:
    problems = list(comparison.differences(committed, rebuilt))
except OntimeError as error:
    sys.exit(f"Error: {error}")
count = len(comparison.table_names(committed))
if problems or not count:
    sys.exit("\n".join(problems) or f"Error: no tables in {committed}")
print(
    f"All {count} tables agree, within {comparison.RELATIVE_TOLERANCE:g} relative "
    f"or {comparison.ABSOLUTE_TOLERANCE:g} absolute."
)
