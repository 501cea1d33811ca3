"""Rebuilds the figures and checks the paper's claims. Read `experiments/rates.py` first.

A rule in workflow/rules/ calls one of the `experiments/`, which turns settings into a table.
`plots/` draws the tables, and `audit/` judges the paper's statements by them. `paper_values.py`
has the numbers that the paper prints. `pipeline/` is the bookkeeping of a build, and can be
skipped.
"""
