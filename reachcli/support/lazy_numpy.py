"""NumPy, imported when the first of its names is asked for: `from . import lazy_numpy as np`.

Importing NumPy takes longer than most graphs take from file to answer. So the modules that the
plain commands load use this one, and touch it only on their rarer paths.
"""


def __getattr__(name: str) -> object:
    if name.startswith("__"):  # whoever inspects this module does not mean NumPy
        raise AttributeError(name)
    import numpy

    value = globals()[name] = getattr(numpy, name)
    return value
