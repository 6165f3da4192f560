"""Compiling the sequential loops, and keeping them on disk."""

from .kernels import Array, frozen, indices_where, kernel

__all__ = ["Array", "frozen", "indices_where", "kernel"]
