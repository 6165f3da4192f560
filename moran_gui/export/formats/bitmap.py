"""A scene's image of lines as a PNG, for the vector formats to embed."""

import io

from PIL import Image

from ...scene.shapes import Raster

# Viewers smooth an image as they enlarge it, so narrow ones are first widened with sharp edges.
_LEAST_COLUMNS = 1500


def raster_png(raster: Raster) -> bytes:
    rows, columns = raster.pixels.shape
    image = Image.frombytes(
        "RGB", (columns, rows), raster.pixels.astype("<u4").tobytes(), "raw", "BGRX"
    )
    wider = columns * -(-_LEAST_COLUMNS // columns) if columns < 400 else columns
    file = io.BytesIO()
    image.resize((wider, rows), Image.Resampling.NEAREST).save(file, "PNG")
    return file.getvalue()
