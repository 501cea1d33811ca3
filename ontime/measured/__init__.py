"""Beyond the paper: your own link. A reader of the paper may skip this folder.

`logs/` turns a file into a trace, and `links/` replays the trace and fits channels to it. Read
`links/trace.py` first.
"""
