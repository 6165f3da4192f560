"""Locked files and broken pipes, as Windows reports them."""

import errno
import io
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from PIL import Image

from moran_engine import Labelled, MoranError, load, save, simulate
from moran_gui.diagram.options import ViewOptions
from moran_gui.export.settings import Settings
from moran_gui.export.source import ExportSource
from moran_gui.export.writing import export

pytestmark = pytest.mark.usefixtures("qapp")
RUN = simulate(Labelled(5, 1), 1)
SUBJECT, SHORT = ExportSource(RUN, ViewOptions()), Settings(seconds=0.2, film_size=(320, 240))


@pytest.fixture
def lock(monkeypatch):
    """Writes a file that can't be replaced in the first so many tries."""
    monkeypatch.setattr(time, "sleep", lambda _seconds: None)

    def lock(path, tries):
        path.write_bytes(b"old")
        refusals, replace = iter(range(tries)), os.replace

        def locked(source, target):
            if Path(target).name == path.name and next(refusals, None) is not None:
                raise PermissionError(errno.EACCES, "Access is denied")
            replace(source, target)

        monkeypatch.setattr(os, "replace", locked)

    return lock


def test_a_brief_lock_is_waited_for(tmp_path, lock):
    lock(tmp_path / "a.moran", 3)
    save(RUN, tmp_path / "a.moran")
    assert [load(path) for path in tmp_path.iterdir()] == [RUN]


def test_a_film_is_kept_beside_a_file_that_is_open_in_a_viewer(tmp_path, lock):
    lock(tmp_path / "a.gif", 1000)
    (tmp_path / "a-2.gif").write_bytes(b"other")
    with pytest.raises(MoranError, match=r"open in another program.*kept as .*a-3\.gif"):
        export(SUBJECT, tmp_path / "a.gif", SHORT)
    files = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert Image.open(io.BytesIO(files.pop("a-3.gif"))).n_frames == 5
    assert files == {"a.gif": b"old", "a-2.gif": b"other"}


def test_a_draft_that_cannot_even_be_renamed_is_kept(tmp_path, lock, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    lock(tmp_path / "a.moran", 1000)
    monkeypatch.setattr(os, "rename", refuse)
    with pytest.raises(MoranError, match="kept as") as caught:
        save(RUN, tmp_path / "a.moran")
    (draft,) = tmp_path.glob(".*")
    assert draft.name in str(caught.value)
    assert load(draft) == RUN


@pytest.mark.parametrize("number", [errno.EINVAL, errno.EPIPE])
@pytest.mark.parametrize(
    ("code", "cause"), [("exit('No encoder')", "No encoder"), ("", "it stopped before")]
)
def test_a_dead_ffmpeg_is_named(tmp_path, monkeypatch, number, code, cause):
    class DeadPipe:
        def write(self, _data=b""):
            raise OSError(number, os.strerror(number))

        close = flush = write

    class Dying(subprocess.Popen):
        def __init__(self, _command, **options):
            super().__init__([sys.executable, "-c", code], **options)
            self.stdin.close()
            self.stdin = DeadPipe()

    monkeypatch.setattr("moran_gui.export.formats.mp4.ffmpeg_program", lambda: "ffmpeg")
    monkeypatch.setattr(subprocess, "Popen", Dying)
    with pytest.raises(MoranError, match=f"ffmpeg failed: {cause}"):
        export(SUBJECT, tmp_path / "a.mp4", SHORT)
    assert list(tmp_path.iterdir()) == []


def test_an_ffmpeg_that_cannot_start_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", str(tmp_path / "gone"))
    with pytest.raises(MoranError, match="ffmpeg could not be started"):
        export(SUBJECT, tmp_path / "a.mp4", SHORT)
