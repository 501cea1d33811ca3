"""Beyond the paper: a measured link, and what it tells. Read `trace.py` first.

`replay.py` plays a scheduler over a trace, and `confidence.py` says how sure its rate is, by the
statistics of `uncertainty.py`. `gilbert_fit.py` and `markov_fit.py` fit channels to a trace, and
`agreement.py` checks a fitted channel against the replay. `predictions.py` sets them side by side.
"""
