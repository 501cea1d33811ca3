"""The protocol played out slot by slot. It shares no formula with `ontime.theory`.

Read `monte_carlo.py` first: it draws slots with `slots.py`, and feeds them to a `Run`.
`simulate.py` is the entrance, and the only file here that asks the solver for a policy.
"""
