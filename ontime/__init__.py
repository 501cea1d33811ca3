"""On-time packet delivery over lossy links (Li, Dong and Shim, arXiv:2202.08646).

`__init__.pyi` lists the public interface; the submodules may change between releases.

The paper is in `model/`, `theory/paper/` and `simulation/`, and `reproduce/` rebuilds its figures.
`measured/` and `planning/` go beyond it, and `storage/`, `cli/` and `support/` are plumbing.

>>> import ontime
>>> scenario = ontime.Scenario(p=0.2, target=5, delta=2)
>>> round(ontime.rate(scenario).rate, 4)
0.4857
"""

import lazy_loader

__version__ = "1.0.0"

# The command line and the Snakefile must not wait for Numba or SciPy to load.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
