"""What the commands do: a module for each, with a function `run`. Read `rate.py` first.

`inputs.py` turns options into a scenario, and `reading.py` into a trace. `answers.py` and
`describing.py` print the results.
"""
