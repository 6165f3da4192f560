"""Films of the playback. Frames are written as they are drawn, so memory stays flat."""

import contextlib
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, BinaryIO

from PIL import GifImagePlugin, Image, ImageChops

from moran_engine import MoranError
from moran_engine.checks import missing_extra

from ..diagram.options import Cursor
from ..diagram.request import PictureRequest
from ..diagram.viewport import Viewport
from ..scene.shapes import Scene
from ..views import VIEWS
from .pages import as_pillow
from .painter import render
from .settings import FRAME_RATE, Settings
from .source import ExportSource

# Called with the frames done and their total. It may raise to cancel.
Progress = Callable[[int, int], None]
_HEIGHT_IN_UNITS = 600.0


class Film:
    """The playback from the start, with a pause on the last picture."""

    def __init__(self, source: ExportSource, settings: Settings) -> None:
        width, height = (side - side % 2 for side in settings.film_size)
        self.size = width, height
        self.frames = max(2, round(settings.seconds * FRAME_RATE))
        self.description = source.description
        self._view, units = VIEWS[source.options.name], _HEIGHT_IN_UNITS / settings.look.zoom
        self._request = replace(
            source.request(settings), width=units * width / height, height=units
        )
        self._playback_path = playback_path = self._view.playback_path(self._request)
        self._span = (
            0.0,
            playback_path.length
            if settings.extent == "whole"
            else playback_path.position(source.cursor),
        )
        if settings.extent == "visible" and source.visible:
            ends = (
                playback_path.axis.moment_at(level)
                for level in (source.visible.top, sum(source.visible))
            )
            first, last = sorted(
                playback_path.position(source.cursor._replace(moment=end)) for end in ends
            )
            self._span = first, last

    def request(self, frame: int) -> PictureRequest:
        part = min(1.0, frame / max(1, self.frames - 1 - min(FRAME_RATE, self.frames // 8)))
        position = self._span[0] + part * (self._span[1] - self._span[0])
        request = replace(
            self._request, cursor=self._playback_path.cursor(position, Cursor()), flying=part < 1
        )
        if request.visible is None and self._view.shows_run:
            return replace(
                request, visible=Viewport().visible(self._view, request, request.height - 160)
            )
        return request

    def scene(self, frame: int) -> Scene:
        return self._view.draw(self.request(frame)).scene

    def image(self, frame: int) -> Image.Image:
        return as_pillow(render(self.scene(frame), *self.size))

    def images(self, progress: Progress) -> Iterator[Image.Image]:
        for frame in range(self.frames):
            progress(frame, self.frames)
            yield self.image(frame)
        progress(self.frames, self.frames)


def _shared_palette(film: Film) -> Image.Image:
    """One palette for all frames, so that colours don't flicker."""
    width, height = film.size
    sheet = Image.new("RGB", (width, 3 * height))
    for row, part in enumerate((0.15, 0.55, 1.0)):
        sheet.paste(film.image(int(part * (film.frames - 1))), (0, row * height))
    return sheet.quantize(255, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)


def write_gif(film: Film, file: BinaryIO, progress: Progress) -> None:
    palette, before = _shared_palette(film), None
    for image in film.images(progress):
        # Only the part that has changed is stored.
        box = (
            (0, 0, *film.size) if before is None else ImageChops.difference(image, before).getbbox()
        )
        box = box or (0, 0, 1, 1)
        part = image.crop(box).quantize(palette=palette, dither=Image.Dither.NONE)
        if before is None:
            # Pillow matches colours coarsely, which would leave the page a shade off white.
            colours, page = part.getpalette() or [], 3 * part.tobytes()[0]
            colours[page : page + 3] = image.tobytes()[:3]
            part.putpalette(colours)
            info = {"loop": 0, "comment": film.description.encode()}
            file.writelines(GifImagePlugin.getheader(part, info=info)[0])
        file.writelines(
            GifImagePlugin.getdata(part, box[:2], duration=1000 // FRAME_RATE, disposal=1)
        )
        before = image
    file.write(b";")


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


def write_mp4(film: Film, file: BinaryIO, progress: Progress) -> None:
    source = ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "{}x{}".format(*film.size)]
    source += ["-r", str(FRAME_RATE), "-i", "-"]
    coding = ["-c:v", "libx264", "-preset", "veryfast", "-crf", "17", "-pix_fmt", "yuv420p"]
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
            raise MoranError(f"ffmpeg could not be started: {error.strerror or error}.") from error
        assert process.stdin is not None
        try:
            complete = all(_feed(process.stdin, image.tobytes()) for image in film.images(progress))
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
