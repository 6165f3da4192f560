"""Work off the window's thread. Results come back on it."""

import contextlib
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from moran_engine import MoranError

_Result = TypeVar("_Result")


def _give_way() -> None:
    """With two workers on two cores, the window's thread is to come first."""
    if sys.platform == "linux":  # Elsewhere this call would slow the whole process.
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), os.nice(0) + 5)


class Jobs(QObject):
    """Each lane is one thread, so jobs of one kind finish in order and never hold up another."""

    _finished = Signal(int)
    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._lanes: dict[str, ThreadPoolExecutor] = {}
        self._pending: dict[int, tuple[Future[Any], Callable[[Future[Any]], object]]] = {}
        self._count = 0
        self.closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def idle(self) -> bool:
        return not self._pending

    def submit(
        self, lane: str, work: Callable[[], _Result], done: Callable[[Future[_Result]], object]
    ) -> None:
        if self.closed:
            return
        if lane not in self._lanes:
            self._lanes[lane] = ThreadPoolExecutor(1, f"moran-{lane}", _give_way)
        self._count = number = self._count + 1
        future = self._lanes[lane].submit(work)
        self._pending[number] = future, done
        future.add_done_callback(lambda _: self._announce(number))

    def _announce(self, number: int) -> None:
        with contextlib.suppress(RuntimeError):  # The window may be gone by now.
            self._finished.emit(number)

    def _deliver(self, number: int) -> None:
        if number in self._pending:
            future, done = self._pending.pop(number)
            try:
                done(future)
            except MoranError as error:
                self.failed.emit(str(error))

    def close(self) -> None:
        """Drop what is waiting, except the writing of files. What is running ends by itself."""
        self.closed = True
        self._pending.clear()
        for name, lane in self._lanes.items():
            lane.shutdown(wait=False, cancel_futures=name != "recovery")
