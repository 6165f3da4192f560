"""Loading the compiled kernels behind an open window, which meanwhile runs them as plain Python."""

import contextlib
import os
import subprocess
import sys
from concurrent.futures import Future

from PySide6.QtCore import QObject, Signal

from moran_engine.compiled import NotCachedError, allowance

from . import warming
from .jobs import Jobs


class KernelLoader(QObject):
    """Compiling holds the interpreter lock for long stretches, so a child process does it."""

    compiling = Signal()
    finished = Signal()

    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs = jobs
        self._child: subprocess.Popen[bytes] | None = None

    def start(self) -> None:
        allowance.begin_loading()
        self._jobs.submit("kernels", self._load, self._finish)

    def _compile_in_child(self) -> None:
        self.compiling.emit()
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", warming.__name__],
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        if self._jobs.closed:
            self._child.terminate()
        self._child.wait()

    def _load(self) -> None:
        try:
            warming.load_kernels(only_from_cache=True)
        except NotCachedError:
            # Without a child or a cache, this process compiles them after all.
            with contextlib.suppress(OSError):
                self._compile_in_child()
            if not self._jobs.closed:
                warming.load_kernels()
        finally:
            allowance.end_loading()

    def _finish(self, future: Future[None]) -> None:
        self.finished.emit()
        future.result()

    def close(self) -> None:
        if self._child:
            self._child.terminate()
