"""Keeping compiled kernels on disk. Whatever goes wrong here costs only a compilation.

numba's own cache won't do: it trusts a damaged file, watches only a kernel's own source, and probes
its folder with `tempfile`, which on Windows retries almost for ever where it may not write.
"""

import contextlib
import hashlib
import os
import pickle
import secrets
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np

from .kernels import NotCachedError, mode

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _short_hash(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:12]


@cache
def _sources_hash(package: str) -> bytes:
    """A kernel takes in the kernels and constants of other files, so the whole package counts."""
    main = Path(sys.modules[package].__file__ or "")
    sources = sorted(main.parent.rglob("[!.]*.py")) if main.name == "__init__.py" else []
    digest = hashlib.sha256(main.read_bytes())
    for source in sources:
        digest.update(source.read_bytes())
    return digest.digest()


def _user_folder() -> Path:
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or "~/AppData/Local"
    elif sys.platform == "darwin":
        base = "~/Library/Caches"
    else:
        base = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    return Path(base).expanduser() / "moran-animator" / "kernels"


@cache
def _folders(source_folder: Path) -> list[Path]:
    """Where the kernels of these sources may be kept, the best place first."""
    # Installations that share a folder don't overwrite each other's files.
    own_name = _short_hash(str(source_folder))
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    folders = [Path(chosen) / own_name if chosen else source_folder / "__pycache__"]
    with contextlib.suppress(RuntimeError):  # The user may have no home.
        folders.append(_user_folder() / own_name)
    return folders


def _write(path: Path, data: bytes) -> None:
    draft = path.with_name(f"{secrets.token_hex(6)}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(data)
        draft.replace(path)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


class KernelCache:
    """One file for each signature of a kernel. numba calls the methods by these names."""

    def __init__(self, function: Callable[..., Any], modules: list[str]) -> None:
        """`modules` are those that its code comes from. Raises `OSError` if they can't be read."""
        source = Path(function.__code__.co_filename)
        self._name = f"{source.stem}.{function.__name__}"
        self._folders = _folders(source.parent)
        self.cache_path = str(self._folders[0])
        packages = (name.partition(".")[0] for name in (__name__, *modules))
        versions = f"{sys.version} {numba.__version__} {np.__version__}"
        self._stamp = b"".join(map(_sources_hash, packages)) + versions.encode()

    def _paths(self, signature: object, code_generator: Any) -> list[Path]:
        machine = sys.implementation.cache_tag, code_generator.magic_tuple()
        name = f"{self._name}-{_short_hash(str(signature), machine)}.nbc"
        return [folder / name for folder in self._folders]

    def _checksum(self, path: Path, code: bytes) -> bytes:
        """It differs for a damaged file, and for one made from other sources."""
        return hashlib.sha256(self._stamp + path.name.encode() + code).digest()

    def load_overload(self, signature: object, context: Any) -> object:
        context.refresh()
        for path in self._paths(signature, context.codegen()):
            with contextlib.suppress(Exception):
                from numba.core.compiler import CompileResult

                data = path.read_bytes()
                checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
                if checksum == self._checksum(path, code):
                    return CompileResult._rebuild(context, *pickle.loads(code))
        if mode.only_from_cache:
            raise NotCachedError(self._name)
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        # Such code holds addresses that are good only in this process.
        if compiled.library.has_dynamic_globals:
            return
        for path in self._paths(signature, compiled.codegen):
            with contextlib.suppress(Exception):
                from numba.core.serialize import dumps

                code = dumps(compiled._reduce())
                _write(path, self._checksum(path, code) + code)
                return

    def flush(self) -> None:
        for folder in self._folders:
            for path in folder.glob(f"{self._name}-*.nbc"):
                with contextlib.suppress(OSError):
                    path.unlink()
