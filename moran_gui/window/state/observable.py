"""States that tell their watchers when a field is set to another value, and plain events."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Generic, ParamSpec

_Arguments = ParamSpec("_Arguments")
Watcher = Callable[[], object]

# The watchers that wait for the outermost `together` to end. All of this is on the window's thread.
_due: dict[Watcher, None] = {}
_open_blocks = 0


def _call_watchers() -> None:
    while _due and not _open_blocks:
        watcher = next(iter(_due))
        del _due[watcher]
        try:
            watcher()
        except Exception:
            # A fault in one part of the window must not leave the others stale.
            _call_watchers()
            raise


@contextlib.contextmanager
def together() -> Iterator[None]:
    """Make several changes as one: each watcher is called once, after the last of them."""
    global _open_blocks
    _open_blocks += 1
    try:
        yield
    finally:
        _open_blocks -= 1
        _call_watchers()


class Observable:
    """The base of a small dataclass whose fields can be watched."""

    def __setattr__(self, name: str, value: object) -> None:
        if name in vars(self) and vars(self)[name] == value:
            return
        super().__setattr__(name, value)
        _due.update(dict.fromkeys(vars(self).get("_watchers", ())))
        _call_watchers()


def watch(watcher: Watcher, *states: Observable) -> None:
    """Call the watcher whenever any of these states has changed."""
    for state in states:
        vars(state).setdefault("_watchers", []).append(watcher)


class Event(Generic[_Arguments]):
    """Something that happens and leaves no value behind."""

    def __init__(self) -> None:
        self._listeners: list[Callable[_Arguments, object]] = []

    def connect(self, listener: Callable[_Arguments, object]) -> None:
        self._listeners.append(listener)

    def emit(self, *arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> None:
        for listener in self._listeners:
            listener(*arguments, **keywords)
