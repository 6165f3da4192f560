"""Kernels: sequential loops that numba compiles when a job is large enough to repay it.

Loading numba takes half a second, and compiling takes ten. So a small call runs the same code as
plain Python, with the same result, until `Allowance` says that compiling is the better bargain.
"""

import contextlib
import functools
import math
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])
# A step is about two microseconds of plain Python.
_MOST_STEPS = 100_000
_PLAIN_SECONDS = 0.4


class NotCachedError(Exception):
    """A kernel would have to be compiled, within `compiled(only_from_cache=True)`."""


class _ThreadMode(threading.local):
    """What this thread has been told to do with kernels, whatever the size of the call."""

    plain = False
    compiled = False
    only_from_cache = False


class Allowance:
    """How long kernels may still run as plain Python, and whether a thread is loading them."""

    def __init__(self) -> None:
        self.seconds = _PLAIN_SECONDS
        self.loaded = threading.Event()
        self.loaded.set()

    def begin_loading(self) -> None:
        """Until `end_loading`, small calls stay plain Python and large ones wait."""
        self.seconds = math.inf
        self.loaded.clear()

    def end_loading(self) -> None:
        self.seconds = 0.0
        self.loaded.set()


allowance = Allowance()
mode = _ThreadMode()


@contextlib.contextmanager
def uncompiled() -> Iterator[None]:
    """Run every kernel that this thread calls as plain Python."""
    before, mode.plain = mode.plain, True
    try:
        # Random numbers are made by arithmetic that wraps round.
        with np.errstate(over="ignore"):
            yield
    finally:
        mode.plain = before


@contextlib.contextmanager
def compiled(only_from_cache: bool = False) -> Iterator[None]:
    """Load or compile every kernel that this thread calls."""
    before = mode.compiled, mode.only_from_cache
    mode.compiled, mode.only_from_cache = True, only_from_cache
    try:
        yield
    finally:
        mode.compiled, mode.only_from_cache = before


def _array_cells(*arguments: Any) -> float:
    return sum(argument.size for argument in arguments if isinstance(argument, np.ndarray))


def _as_numba_returns(result: Any) -> Any:
    if isinstance(result, tuple):
        return tuple(map(_as_numba_returns, result))
    return result.item() if isinstance(result, np.generic) else result


class Kernel:
    def __init__(
        self, function: Callable[..., Any], modules: list[str], steps: Callable[..., float]
    ) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._modules = modules
        self._steps = steps
        self._in_use = False

    @functools.cached_property
    def dispatcher(self) -> Any:
        import numba

        from .cache import KernelCache

        dispatcher = numba.njit(nogil=True, error_model="numpy")(self._function)
        with contextlib.suppress(OSError):
            dispatcher._cache = KernelCache(self._function, self._modules)
        return dispatcher

    @property
    def _numba_type_(self) -> Any:
        """numba asks for this when one kernel calls another."""
        return self.dispatcher._numba_type_

    def _run_plain(self, arguments: tuple[Any, ...]) -> Any:
        start = time.thread_time()
        with uncompiled():
            result = self._function(*arguments)
        allowance.seconds -= time.thread_time() - start
        return _as_numba_returns(result)

    def __call__(self, *arguments: Any) -> Any:
        if mode.plain:
            return self._function(*arguments)
        # While kernels are being loaded, a call with other types would wait for the compiler.
        if not (mode.compiled or (self._in_use and allowance.loaded.is_set())):
            if allowance.seconds > 0 and self._steps(*arguments) <= _MOST_STEPS:
                return self._run_plain(arguments)
            allowance.loaded.wait()
        result = self.dispatcher(*arguments)
        self._in_use = True
        return result


def kernel(
    function: _Function,
    calling: Callable[..., Any] | None = None,
    steps: Callable[..., float] = _array_cells,
) -> _Function:
    """Make a loop a kernel. Compiled, it releases the interpreter lock, and is cached on disk.

    A loop that is written once for many models is compiled for each kernel that it is `calling`.
    `steps` estimates a call's work from its arguments, if that is more than their cells.
    """
    modules = [function.__module__]
    if calling is not None:
        modules.append(calling.__module__)
        # The name tells the variants apart, in the cache and among the compiled symbols.
        variant = f"{calling.__module__}.{calling.__name__}".replace(".", "_")
        function.__name__ = function.__qualname__ = f"{function.__name__}_{variant}"
    return cast(_Function, Kernel(function, modules, steps))


def kernel_of(steps: Callable[..., float]) -> Callable[[_Function], _Function]:
    """`kernel` with `steps`, as a decorator."""
    return lambda function: kernel(function, steps=steps)
