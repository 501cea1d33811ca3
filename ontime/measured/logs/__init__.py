"""From a log to a trace, in two steps. Read `reader.py` first.

`formats` makes `records` of a file, and `interpret` makes a trace of them. `numbering.py` follows a
counter through its wraps and restarts.
"""
