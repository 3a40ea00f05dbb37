"""Results that count or measure, so that `to_arrow` does not take them for ids."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import numpy as np

Arguments = ParamSpec("Arguments")

# The parts of a named result that hold numbers.
_FIELDS = {"hops", "levels", "offsets", "sizes", "slack", "sums"}


class Numbers(np.ndarray[Any, Any]):
    """An ordinary array but for its class, which parts of it and arithmetic on it keep. What
    indexes it, as the result of `argsort` does, is a plain array again, and so counts as ids."""

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if array.ndim == 0 else array.view(Numbers)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        result = super().__array_function__(function, types, args, kwargs)
        return np.asarray(result) if function.__name__.endswith("_like") else result

    def argsort(self, *args: Any, **kwargs: Any) -> Any:
        return np.asarray(self).argsort(*args, **kwargs)

    def argpartition(self, *args: Any, **kwargs: Any) -> Any:
        return np.asarray(self).argpartition(*args, **kwargs)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def giving_numbers(function: Callable[Arguments, Any]) -> Callable[Arguments, Any]:
    """The function, with the numbers in its result marked."""

    @wraps(function)
    def marking(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Any:
        result = function(*args, **kwargs)
        if isinstance(result, np.ndarray):
            return result.view(Numbers)
        parts = {name: getattr(result, name) for name in _FIELDS.intersection(result._fields)}
        return result._replace(**{name: part.view(Numbers) for name, part in parts.items()})

    marking.__module__ = "reachcli"  # where pickle finds it
    return marking
