# The `code` trigger judges a script by its date alone; a rule's `seal` judges it by content.
rerun-triggers: [mtime, params, input, software-env]
# A killed run needs no repair by hand: pipeline/lock.py takes the place of Snakemake's lock.
rerun-incomplete: true
nolock: true
# The jobs are small and alike, so solving an integer program to order them only costs time.
scheduler: greedy
# Snakemake needs a cache in the home folder before it reads the Snakefile. If that can't be
# written, as in many containers, the caches go to the working folder. A profile may hold Python.
__use_yte__: true
__definitions__:
  - |
    import os, pathlib
    cache = pathlib.Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    nearest = cache / "snakemake"
    while not os.path.exists(nearest.absolute()):
        nearest = nearest.parent
    if not (os.path.isdir(nearest) and os.access(nearest, os.W_OK)):
        os.environ["XDG_CACHE_HOME"] = os.path.abspath(".snakemake/cache")
        os.environ.setdefault("MPLCONFIGDIR", os.path.abspath(".snakemake/cache/matplotlib"))
