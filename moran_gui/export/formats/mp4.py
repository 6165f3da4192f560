"""MP4 films, which ffmpeg encodes."""

import contextlib
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import IO, BinaryIO

from moran_engine import MoranError
from moran_engine.errors import missing_extra

from ..film import Film
from ..pages import Pages
from ..settings import FRAME_RATE, Settings
from .base import FilmFormat, Progress

_COLOURS = "colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv"


def ffmpeg_program() -> str:
    try:
        import imageio_ffmpeg

        return str(imageio_ffmpeg.get_ffmpeg_exe())
    except (ImportError, RuntimeError):
        raise missing_extra("video", "An MP4 film") from None


def _feed(pipe: IO[bytes], frame: bytes) -> bool:
    """Whether ffmpeg is still there to take the frame."""
    try:
        pipe.write(frame)
        pipe.flush()
    except OSError:  # A broken pipe, which Windows reports as an invalid argument.
        return False
    return True


class Mp4(FilmFormat):
    title = "MP4"
    suffixes = (".mp4",)

    def remark(self, preview: Pages, settings: Settings) -> str:
        ffmpeg_program()
        return super().remark(preview, settings)

    def write(self, film: Film, file: BinaryIO, progress: Progress) -> None:
        source = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "{}x{}".format(*film.size)]
        source += ["-r", str(FRAME_RATE), "-i", "-"]
        coding = ["-c:v", "libx264", "-preset", "veryfast", "-crf", "17", "-pix_fmt", "yuv420p"]
        # Without these, players guess the colours, and guess differently.
        coding += ["-vf", f"scale=out_color_matrix=bt709:out_range=tv,setparams={_COLOURS}"]
        coding += ["-movflags", "+faststart", "-metadata", f"comment={film.description}"]
        # ffmpeg goes back over its file at the end, so it needs one with a name.
        with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as log:
            draft = Path(folder) / "film.mp4"
            command = [ffmpeg_program(), "-loglevel", "error", *source, *coding, str(draft)]
            hidden = getattr(subprocess, "CREATE_NO_WINDOW", 0)
            try:
                process = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=log, stderr=log, creationflags=hidden
                )
            except OSError as error:
                cause = error.strerror or str(error)
                raise MoranError(f"ffmpeg could not be started: {cause}.") from error
            assert process.stdin is not None
            try:
                complete = all(
                    _feed(process.stdin, image.tobytes()) for image in self.images(film, progress)
                )
            except BaseException:
                process.kill()
                raise
            finally:
                with contextlib.suppress(OSError):
                    process.stdin.close()
                process.wait()
            if process.returncode or not complete:
                log.seek(0)
                cause = log.read().decode(errors="replace").strip()[-300:]
                raise MoranError(f"ffmpeg failed: {cause or 'it stopped before the last frame.'}")
            with draft.open("rb") as finished:
                shutil.copyfileobj(finished, file)
