"""Beyond the paper: the cheapest power, links or bits, slot by slot. Read `sender.py` first.

`window.py` has Bellman's equation for one window, and `search.py` makes its policy meet the limit.
"""
