"""Beyond the paper: the smallest δ, T or p that reaches a goal. Read `design.py` first.

`smallest.py` runs a `search.py` over the `candidates.py`, whose values of p are in `p_grid.py`.
`reasons.py` says why a search fails, and `on_a_trace.py` how far a trace bears an answer out.
"""
