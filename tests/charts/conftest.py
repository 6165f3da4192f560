from window.conftest import launch

__all__ = ["launch"]
