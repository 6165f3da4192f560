"""The window, the pictures and the commands. Only `draw` and `chart` are a public interface."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .figures import chart, draw

__all__ = ["chart", "draw"]


def __getattr__(name: str) -> Any:
    """They load on first use, so that `moran --help` stays quick."""
    if name in __all__:
        from . import figures

        return getattr(figures, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
