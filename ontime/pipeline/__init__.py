"""What the Snakemake workflow calls: the config, the jobs and their cache."""
