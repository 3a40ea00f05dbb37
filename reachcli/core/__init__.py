"""Compiled kernels on integer arrays. They trust their arguments; `algorithms` checks them."""

import os

# libgomp reads its settings once, as it loads. By default an idle thread spins for milliseconds,
# which is ruinous when a pipeline shares the cores. This many turns bridge the gap between two
# rounds of a search and no more.
_SPIN_TURNS = "2000"

_tune = not {"GOMP_SPINCOUNT", "OMP_WAIT_POLICY"} & os.environ.keys()
if _tune:
    os.environ["GOMP_SPINCOUNT"] = _SPIN_TURNS
try:
    from . import run as run
except ImportError:
    if any(name.startswith("run.") and name.endswith(".so") for name in os.listdir(__path__[0])):
        raise
    raise ImportError(
        f"the source of reach in {os.path.dirname(__path__[0])} is not compiled, and hides any "
        "installed copy; run `pip install --editable .` in the clone, or start Python elsewhere"
    ) from None
finally:
    if _tune:
        del os.environ["GOMP_SPINCOUNT"]
