"""GIF films."""

from typing import BinaryIO

from PIL import GifImagePlugin, Image, ImageChops

from ..film import Film
from ..settings import FRAME_RATE
from .base import FilmFormat, Progress


class Gif(FilmFormat):
    title = "GIF"
    suffixes = (".gif",)
    reads = FilmFormat.reads | {"once"}

    def _shared_palette(self, film: Film) -> Image.Image:
        """One palette for all frames, so that colours don't flicker."""
        width, height = film.size
        samples = Image.new("RGB", (width, 3 * height))
        for row, part in enumerate((0.15, 0.55, 1.0)):
            samples.paste(self.image(film, int(part * (film.frames - 1))), (0, row * height))
        return samples.quantize(255, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)

    def write(self, film: Film, file: BinaryIO, progress: Progress) -> None:
        palette = self._shared_palette(film)
        before = None
        for image in self.images(film, progress):
            # Only the part that has changed is stored.
            box = (0, 0, *film.size)
            if before is not None:
                box = ImageChops.difference(image, before).getbbox() or (0, 0, 1, 1)
            part = image.crop(box).quantize(palette=palette, dither=Image.Dither.NONE)
            if before is None:
                # Pillow matches colours coarsely, which would leave the page a shade off white.
                colours = part.getpalette() or []
                page = 3 * part.tobytes()[0]
                colours[page : page + 3] = image.tobytes()[:3]
                part.putpalette(colours)
                info: dict[str, object] = {"comment": film.description.encode()}
                if film.loops:
                    info["loop"] = 0
                file.writelines(GifImagePlugin.getheader(part, info=info)[0])
            file.writelines(
                GifImagePlugin.getdata(part, box[:2], duration=1000 // FRAME_RATE, disposal=1)
            )
            before = image
        file.write(b";")
