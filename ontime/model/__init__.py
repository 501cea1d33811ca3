"""What the questions and answers are made of. Read `scenario.py` first, and then `policy.py`.

`limits.py` has the limits on every input. Nothing here computes a rate.
"""
