"""What the Snakemake workflow calls: the config, and the bookkeeping of a build.

Read `config.py` first for the settings, and `seals.py` for how a job is known to be current.
"""
