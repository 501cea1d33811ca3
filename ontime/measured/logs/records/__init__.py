"""The table of text that one step of reading hands to the next. Read `table.py` first."""
