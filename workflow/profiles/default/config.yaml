# The `code` trigger judges a script by its date alone; a rule's `seal` judges it by content.
rerun-triggers: [mtime, params, input, software-env]
# A killed run needs no repair by hand: ontime/reproduce/pipeline/lock.py stands in for Snakemake's lock.
rerun-incomplete: true
nolock: true
# The jobs are small and alike, so solving an integer program to order them only costs time.
scheduler: greedy
