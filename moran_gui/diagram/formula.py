"""TeX formulas as SVG outlines, without TeX."""

import re
import threading
from functools import lru_cache

from moran_engine import MoranError

# ziamath reads its font through one shared file position.
_LOCK = threading.Lock()
_FORBIDDEN = re.compile(
    r"\\(def|let|(re)?new[a-z]+|Declare[A-Za-z]+|href|url|input|include[a-z]*)\b"
)


@lru_cache(maxsize=256)
def formula_svg(tex: str) -> bytes:
    """The formula at size 16, in "currentColor". An empty one has no picture."""
    if not tex:
        return b""
    if found := _FORBIDDEN.search(tex):
        raise MoranError(f"A formula can't use {found[0]}.")
    with _LOCK:
        import ziamath

        # QtSvg knows nothing of SVG 2's symbols.
        ziamath.config.svg2 = False
        try:
            picture: str = ziamath.Latex(tex, size=16, color="currentColor").svg()
        except Exception as error:  # The parser has no error type of its own.
            raise MoranError(f"This is not a formula that can be typeset: {tex!r:.80}.") from error
    return picture.encode()
