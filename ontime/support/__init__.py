"""Tools that know nothing of packets. A reader of the paper may skip this folder.

Each file stands alone: `numerics/` has textbook methods, `text/` reads and prints numbers,
`checks.py` refuses bad ones, `compiled.py` runs the inner loops as machine code, and `progress.py`
shows how far they are.
"""
