"""Compiling the sequential loops, and keeping them on disk."""

from .arrays import Array, count_below, frozen, indices_by_pages, indices_where
from .kernels import NotCachedError, allowance, compiled, kernel, kernel_of, uncompiled
from .wide_product import high_product

__all__ = [
    "Array",
    "NotCachedError",
    "allowance",
    "compiled",
    "count_below",
    "frozen",
    "high_product",
    "indices_by_pages",
    "indices_where",
    "kernel",
    "kernel_of",
    "uncompiled",
]
