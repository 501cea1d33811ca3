"""Compare the text of two PDFs: compare_articles.py COMMITTED REBUILT"""

import difflib
import sys

from pypdf import PdfReader

committed, rebuilt = (
    [line for page in PdfReader(path).pages for line in page.extract_text().splitlines()]
    for path in sys.argv[1:]
)
if changes := list(
    difflib.unified_diff(committed, rebuilt, "committed", "rebuilt", n=0, lineterm="")
):
    sys.exit("\n".join([*changes, "The committed article is out of date: run make article"]))
print(f"The article's {len(committed)} lines agree.")
