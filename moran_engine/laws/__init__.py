"""Exact laws, their diffusion limit, and the evidence that counts give."""

from .diffusion import DiffusionLimit
from .evidence import disagrees, interval
from .exact import ExactLaws, moran_laws

__all__ = ["DiffusionLimit", "ExactLaws", "disagrees", "interval", "moran_laws"]
