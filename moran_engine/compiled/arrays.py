"""The array type that kernels share."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .kernels import kernel

Array = NDArray[Any]
_PAGE = 2**19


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


def indices_by_pages(length: int, mask_of: Callable[[slice], Array]) -> Array:
    """`indices_where` for a mask that is made a page at a time, since a whole one is megabytes."""
    starts = range(0, max(length, 1), _PAGE)
    pages = [indices_where(mask_of(slice(start, start + _PAGE))) + start for start in starts]
    return np.concatenate(pages)


def count_below(values: Array, bound: float) -> int:
    """How many of some sorted values lie below the bound.

    numpy's search lets go of the interpreter lock and takes it back at once. A thread that does so
    in a loop starves the others, as their requests for the lock keep starting anew.
    """
    return bisect_left(values.data, bound)
