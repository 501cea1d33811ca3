cores: all
# Stamps decide what is stale (ontime/pipeline/cache.py); the other triggers would only add reruns.
rerun-triggers: [mtime]
# A killed run needs no repair by hand: ontime/pipeline/lock.py stands in for Snakemake's lock.
rerun-incomplete: true
nolock: true
# The jobs are small and alike, so solving an integer program to order them only costs time.
scheduler: greedy
