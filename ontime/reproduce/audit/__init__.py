"""The statements of the paper, checked against the computed tables. Read `claims.py` first."""
