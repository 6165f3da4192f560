"""Writing a file so that it is either whole and new, or untouched."""

import contextlib
import errno
import itertools
import os
import secrets
import stat
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from ..errors import MoranError

# A virus scanner or an indexer lets go of a file within moments; a viewer doesn't.
_RETRY_SECONDS = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


def _unnamed_file(folder: Path) -> int | None:
    """A file without a name, which even a kill can't leave behind. Only Linux has them."""
    flag = getattr(os, "O_TMPFILE", None)
    if flag is None or not Path("/proc/self/fd").is_dir():
        return None
    try:
        return os.open(folder, flag | os.O_RDWR, 0o666)
    except OSError:
        return None


def _give_name(descriptor: int, path: Path) -> None:
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        # With a folder descriptor, Python calls linkat and follows the link in /proc.
        os.link(f"/proc/self/fd/{descriptor}", path.name, dst_dir_fd=folder)
    finally:
        os.close(folder)


def _is_in_use(error: OSError) -> bool:
    """Windows, and its shared folders elsewhere, refuse to replace a file that is open."""
    return isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY)


def _replace_patiently(draft: Path, target: Path) -> None:
    for seconds in _RETRY_SECONDS:
        try:
            draft.replace(target)
        except OSError as error:
            if not _is_in_use(error):
                raise
            time.sleep(seconds)
        else:
            return
    draft.replace(target)


def _keep_beside(draft: Path, target: Path) -> Path:
    """Give the finished draft a free name like the target's, and return where it now is."""
    names = (target.with_stem(f"{target.stem}-{number}") for number in itertools.count(2))
    spare = next(name for name in names if not os.path.lexists(name))
    try:
        draft.rename(spare)
    except OSError:
        return draft
    return spare


@contextlib.contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` only if the block ends normally.

    If `path` is in use and can't be replaced, the error says where the finished file was kept.
    """
    target = Path(os.path.realpath(path))
    draft = target.parent / f".moran-{secrets.token_hex(6)}.part"
    kept = None
    try:
        if target.exists() and not target.is_file():
            raise OSError(errno.EISDIR, "it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "the file is read-only")
        unnamed = _unnamed_file(target.parent)
        with draft.open("x+b") if unnamed is None else os.fdopen(unnamed, "r+b") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
            if unnamed is not None:
                _give_name(unnamed, draft)
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        try:
            _replace_patiently(draft, target)
        except OSError as error:
            if not _is_in_use(error):
                raise
            kept = _keep_beside(draft, target)
            raise MoranError(
                f"Can't replace {path}: it is open in another program, or protected. "
                f"The new file was kept as {kept}."
            ) from error
    except OSError as error:
        cause = "its folder doesn't exist" if error.errno == errno.ENOENT else error.strerror
        raise MoranError(f"Can't write {path}: {cause or error}.") from error
    finally:
        if kept is None:
            with contextlib.suppress(OSError):
                draft.unlink()


def write_bytes(path: Path, data: bytes) -> None:
    with atomic_write(path) as file:
        file.write(data)
