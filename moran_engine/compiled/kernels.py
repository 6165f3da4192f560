"""How the sequential loops are compiled, and the array type that they share."""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .cache import KernelCache

Array = NDArray[Any]
_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function, calling: Callable[..., Any] | None = None) -> _Function:
    """Compile a loop that releases the interpreter lock, cached wherever a folder is writable.

    A loop that is written once for many models is compiled for each kernel that it is `calling`.
    """
    modules = [function.__module__]
    if calling is not None:
        modules.append(calling.__module__)
        # The name tells the variants apart, in the cache and among the compiled symbols.
        variant = f"{calling.__module__}.{calling.__name__}".replace(".", "_")
        function.__name__ = function.__qualname__ = f"{function.__name__}_{variant}"
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    with contextlib.suppress(OSError):
        compiled._cache = KernelCache(function, modules)
    return cast(_Function, compiled)


def frozen(values: ArrayLike, dtype: DTypeLike | None = None) -> Array:
    """A contiguous read-only view. One array type also means one compilation per kernel."""
    array = np.ascontiguousarray(values, dtype).view()
    array.flags.writeable = False
    return array


@kernel
def indices_where(mask: Array) -> Array:
    """As `np.flatnonzero`, in half the memory."""
    total = 0
    for chosen in mask:
        total += chosen
    indices = np.empty(total + 1, np.int32)
    found = 0
    # Writing every index and keeping some is several times as fast as a branch.
    for index in range(len(mask)):
        indices[found] = index
        found += mask[index]
    return indices[:total]
