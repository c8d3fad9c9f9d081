"""Imitate NumPy 1.26 on Windows, where an integer array of no named type has 32 bits.

Only calls from arithsum are narrowed, so tests and their oracles keep the right answers. Indices,
as from `argsort`, have 64 bits there too. Methods of arrays cannot be patched.
"""

import sys
from contextlib import contextmanager
from functools import wraps

import numpy as np
import pytest

# Each function, with the position of its `dtype` among the arguments.
MAKERS = {"array": 1, "asarray": 1, "ascontiguousarray": 1, "arange": 3, "full": 2, "indices": 1}
MAKERS |= {"zeros": 1, "ones": 1, "empty": 1, "fromiter": 1}
# These take the type of an array, and so choose only for Python's own numbers.
MAKERS |= dict.fromkeys(["append", "concatenate", "diff", "outer", "repeat", "tile", "where"], 9)
# These widen a narrow type to the default, and wrap round beyond it.
TOTALS = {"sum": 2, "cumsum": 2, "prod": 2, "cumprod": 2}


def holds_wide(value):
    if isinstance(value, list | tuple):
        return any(map(holds_wide, value))
    return getattr(value, "dtype", None) in (np.int64, np.uint64, np.uint32)


def chosen_by_default(name, position, arguments, keywords):
    dtype = arguments[position] if len(arguments) > position else keywords.get("dtype")
    if dtype is not None or "out" in keywords:
        return dtype is int
    if name == "where" and len(arguments) == 1:
        return False
    # The shape of `full` and the counts of `repeat` and `tile` have no say in the type.
    values = {"full": arguments[1:], "repeat": arguments[:1], "tile": arguments[:1]}
    return not holds_wide(values.get(name, arguments))


def narrowed(name, position):
    function = getattr(np, name)

    @wraps(function)
    def call(*arguments, **keywords):
        result = function(*arguments, **keywords)
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if (
            caller.partition(".")[0] != "arithsum"
            or getattr(result, "dtype", None) != np.int64
            or not chosen_by_default(name, position, arguments, keywords)
        ):
            return result
        narrow = result.astype(np.int32)
        # Python integers that do not fit get 64 bits on Windows too.
        return narrow if name in TOTALS or np.array_equal(narrow, result) else result

    return call


def forget_cached_results():
    for name, module in list(sys.modules.items()):
        if name.startswith("arithsum."):
            for value in list(vars(module).values()):
                if hasattr(value, "cache_clear"):
                    value.cache_clear()


@contextmanager
def imitated():
    with pytest.MonkeyPatch.context() as patch:
        for name, position in (MAKERS | TOTALS).items():
            patch.setattr(np, name, narrowed(name, position))
        forget_cached_results()
        try:
            yield
        finally:
            forget_cached_results()
