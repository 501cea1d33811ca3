"""Beyond the paper: what it takes to reach a goal. A reader of the paper may skip this folder.

`sizing/` finds the smallest δ, T or p, and `adaptation/` the least power, links or distortion. Read
`sizing/design.py` first.
"""
