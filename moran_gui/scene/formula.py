"""TeX formulas as SVG outlines, without TeX."""

import re
import threading
from functools import lru_cache
from xml.etree import ElementTree

from moran_engine import MoranError
from moran_engine.errors import quoted

MAX_FORMULA_LENGTH = 400
MAX_FORMULA_NESTING = 8
# ziamath lays each group out twice, so a symbol within d groups costs 2^d. This takes a second.
_MAX_COST = 4000
_LARGEST_SIDE = 20_000
_GROUPS = ("math", "mrow", "mtd", "mstyle", "merror", "mpadded", "mphantom", "menclose")

# ziamath reads its font through one shared file position.
_LOCK = threading.Lock()
_FORBIDDEN = re.compile(
    r"\\(def|let|(re)?new[a-z]+|Declare[A-Za-z]+|href|url|input|include[a-z]*)\b"
)


def _not_a_formula(tex: str) -> MoranError:
    return MoranError(f"This is not a formula that can be typeset: {quoted(tex)}.")


def _cost(element: ElementTree.Element, groups: int) -> int:
    if element.tag.rpartition("}")[2] in _GROUPS:
        groups += 1
    return int(2**groups) + sum(_cost(child, groups) for child in element)


def _depth(element: ElementTree.Element) -> int:
    """How many fractions, roots, scripts or braces stand within one another."""
    inner = max((_depth(child) for child in element), default=0)
    only_wraps = element.tag.endswith(("}mrow", "}mtr", "}mtd", "}math")) or not len(element)
    return inner if only_wraps else inner + 1


@lru_cache(maxsize=256)
def check_formula(tex: str) -> None:
    """Refuse at once what would be unsafe or slow to typeset."""
    if not tex:
        return
    if found := _FORBIDDEN.search(tex):
        raise MoranError(f"A formula can't use {found[0]}.")
    from ziamath.tex import tex2mml

    try:
        tree = ElementTree.fromstring(tex2mml(tex))
        too_much = _depth(tree) > MAX_FORMULA_NESTING or _cost(tree, -1) > _MAX_COST
    except RecursionError:
        too_much = True
    except Exception as error:  # The parser has no error type of its own.
        raise _not_a_formula(tex) from error
    if too_much:
        raise MoranError(
            f"The formula is nested past the limit: {MAX_FORMULA_NESTING} levels, or fewer if it "
            "is long. Split it into several."
        )


@lru_cache(maxsize=256)
def formula_svg(tex: str) -> bytes:
    """The formula at size 16, in "currentColor". An empty one has no picture."""
    if not tex:
        return b""
    check_formula(tex)
    with _LOCK:
        import ziamath

        # QtSvg knows nothing of SVG 2's symbols.
        ziamath.config.svg2 = False
        try:
            formula = ziamath.Latex(tex, size=16, color="currentColor")
            picture: str = formula.svg()
        except Exception as error:
            raise _not_a_formula(tex) from error
    if not all(abs(side) <= _LARGEST_SIDE for side in formula.getsize()):
        raise MoranError(f"The formula is too large to show: {quoted(tex)}.")
    return picture.encode()
