"""Timed scenes as plain data for the player, each in a light and a dark look.

resources/player/types.js describes the data. Whatever recurs is stored once, in a table.
"""

import base64
import math
import zlib
from collections.abc import Iterable
from typing import Any, Generic, NamedTuple, TypeVar

import orjson

from ...scene.markup import SCRIPT_DROP, SCRIPT_SIZE, spans
from ...scene.shapes import (
    ANCHORS,
    Box,
    Curve,
    Layer,
    Lines,
    Polygons,
    Raster,
    Rect,
    Scene,
    Shape,
    Stroke,
    Text,
)
from ...scene.timed import (
    Clock,
    Cropped,
    FliesIn,
    Flips,
    Keyframes,
    Pinned,
    RidesPresent,
    Steps,
    TimedScene,
    TimedShape,
)
from ...scene.transforms import turned
from ..formats.bitmap import raster_png

Record = dict[str, Any]
_Value = TypeVar("_Value")
_FAR = 1e12
# The fields that hold lists of numbers, each with its period and the parts of a unit that count.
_STREAMS = {
    "parts": {"at": (2, 10)},
    "shapes": {"parts": (1, 1)},
    "spots": {"rect": (4, 1), "glow": (1, 1), "says": (1, 1)},
}


class Pair(NamedTuple, Generic[_Value]):
    """The same thing in the two looks. They differ only in colour."""

    light: _Value
    dark: _Value


def rounded(values: Iterable[float], digits: int = 1) -> list[float]:
    """JSON has no infinity, and a moment just after 0 has to stay after it."""
    return [_short(value, digits) for value in values]


def _short(value: float, digits: int) -> float:
    if math.isinf(value):
        return math.copysign(_FAR, value)
    if digits > 1 and 0 < value < 10**-digits:
        return 1e-9
    near = round(float(value), digits)
    return int(near) if near.is_integer() else near


def _flat(points: Iterable[tuple[float, ...]]) -> list[float]:
    return [round(10 * value) / 10 for point in points for value in point]


def _image(raster: Raster) -> str:
    return "data:image/png;base64," + base64.b64encode(raster_png(raster)).decode()


def _curve(keys: Keyframes | Steps) -> Record:
    return {"keys": rounded(keys.keys, 4), "values": rounded(keys.values, 2)}


def _as_json(value: object) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)


class _Table:
    def __init__(self) -> None:
        self.rows: list[Any] = []
        self._numbers: dict[bytes, int] = {}

    def number(self, row: Any) -> int:
        number = self._numbers.setdefault(_as_json(row), len(self.rows))
        if number == len(self.rows):
            self.rows.append(row)
        return number


class Archive:
    """What one run, or one lesson, needs. Its methods store a thing, and return its number."""

    def __init__(self) -> None:
        names = ("colours", "texts", "parts", "shapes", "spots", "scenes", "clips")
        self._tables = {name: _Table() for name in names}

    def store(self, table: str, row: Any) -> int:
        return self._tables[table].number(row)

    def text(self, html: str) -> int:
        return self.store("texts", html)

    def colour(self, light: str, dark: str) -> int:
        return self.store("colours", [light, dark])

    def _stroke(self, light: Stroke, dark: Stroke) -> Record:
        look: Record = {"ink": self.colour(light.colour, dark.colour)}
        look["width"] = _short(light.width, 2)
        return look | ({"dash": rounded(light.pattern)} if light.pattern else {})

    def _text(self, text: Text, dark: Text) -> Record:
        pieces = [
            [one.text, one.italic, SCRIPT_SIZE if one.script else 1, SCRIPT_DROP[one.script]]
            for one in spans(text.text, text.literal)
        ]
        record = {"kind": "text", "fill": self.colour(text.colour, dark.colour), "spans": pieces}
        record |= {"size": _short(text.size, 1), "anchor": ANCHORS[text.anchor]}
        record |= {name: True for name in ("bold", "upright") if getattr(text, name)}
        return record | {"extent": rounded([text.length]), "at": rounded((text.x, text.y))}

    def _part(self, light: Shape, dark: Shape) -> Record:
        match light, dark:
            case Lines(stroke, segments), Lines(other):
                return {"kind": "lines", **self._stroke(stroke, other), "at": _flat(segments)}
            case Curve(stroke, points), Curve(other):
                return {"kind": "curve", **self._stroke(stroke, other), "at": _flat(points)}
            case Polygons(fill, outlines), Polygons(other_fill):
                corners = _flat(corner for outline in outlines for corner in outline)
                look = {"fill": self.colour(fill, other_fill), "corners": [*map(len, outlines)]}
                return {"kind": "polygons", **look, "at": corners}
            case Text(), Text():
                return self._text(light, dark)
            case Box(rect, radius, inside, rim), Box(_, _, other_inside, other_rim):
                box: Record = {"kind": "box", "radius": _short(radius, 1)}
                if inside and other_inside:
                    box["fill"] = self.colour(inside, other_inside)
                if rim and other_rim:
                    box |= self._stroke(rim, other_rim)
                return box | {"extent": rounded(rect[2:]), "at": rounded(rect[:2])}
            case Raster(rect), Raster():
                images = [_image(light), _image(dark)]
                place = {"extent": rounded(rect[2:], 2), "at": rounded(rect[:2])}
                return {"kind": "image", "images": images, **place}
        raise AssertionError(f"The looks differ in more than colour: {light}, {dark}")

    def parts(self, both: Pair[list[tuple[Layer, Shape]]], turns: bool = False) -> list[int]:
        """They are stored as they are seen."""
        numbers = []
        for (layer, light), (_, dark) in zip(*both, strict=True):
            part = self._part(turned(light), turned(dark)) if turns else self._part(light, dark)
            numbers.append(self.store("parts", {"layer": int(layer)} | part))
        return numbers

    def overlay(self, both: Pair[Scene], turns: bool = False) -> list[int]:
        return self.parts(Pair(*map(_layered, both)), turns)

    def _motion(self, light: TimedShape, dark: TimedShape) -> Record:
        match light.motion, dark.motion:
            case FliesIn(y, outline, distance), FliesIn(_, other):
                flight = self._stroke(outline.stroke, other.stroke) | {"layer": int(outline.layer)}
                sizes = rounded((outline.tail, outline.head, outline.room, distance))
                flight |= {"heads": 1 + outline.double, "sizes": sizes}
                return {"pin": _short(y, 1), "flight": flight}
            case Pinned(y), _:
                return {"pin": _short(y, 1)}
            case Cropped(side), _:
                return {"side": side.value}
            case RidesPresent(drop), _:
                return {"rides": _short(drop, 1)}
            case Flips(moments), _:
                return {"flips": rounded(moments, 4)}
        return {}

    def _shape(self, light: TimedShape, dark: TimedShape, turns: bool) -> int:
        record = self._motion(light, dark)
        if light.start > -math.inf:
            (record["start"],) = rounded([light.start], 4)
        if light.end < math.inf:
            (record["end"],) = rounded([light.end], 4)
        if light.clock is not Clock.PRESENT:
            record["clock"] = light.clock.value
        if light.slides:
            record["slides"] = True
        record["parts"] = self.parts(Pair(light.parts, dark.parts), turns)
        return self.store("shapes", record)

    def timed_scene(self, both: Pair[TimedScene], more: Record) -> int:
        timed, size = both.light, (both.light.width, both.light.height)
        pairs = zip(both.light.shapes, both.dark.shapes, strict=True)
        record = {
            "size": rounded(reversed(size) if timed.turns else size),
            "turns": timed.turns,
            "ground": self.colour(both.light.background, both.dark.background),
            "band": rounded(timed.band),
            "present": _curve(timed.present),
            "edges": [_curve(timed.top_edge), _curve(timed.bottom_edge)],
            "shapes": differences([self._shape(*pair, timed.turns) for pair in pairs]),
        }
        return self.store("scenes", record | more)

    def still(self, both: Pair[Scene]) -> int:
        def timed(scene: Scene) -> TimedScene:
            shape, edge = TimedShape(("still",), parts=_layered(scene)), Steps((), (0,))
            size, never = (scene.width, scene.height), Keyframes((0,), (0,))
            return TimedScene(*size, scene.background, (0, 0), never, edge, edge, [shape], [])

        return self.timed_scene(Pair(*map(timed, both)), {})

    def packed(self, content: Record) -> str:
        """Deflated, as one word."""
        whole: Record = {name: table.rows for name, table in self._tables.items()}
        for name, fields in _STREAMS.items():
            whole[name] = _as_streams(whole[name], fields)
        whole["content"] = content
        return base64.b64encode(zlib.compress(_as_json(whole), 9)).decode()


def _as_streams(rows: list[Record], fields: dict[str, tuple[int, int]]) -> Record:
    """The rows without their lists of numbers, and those as streams that pack twice as well."""
    rests, streams = _Table(), {}
    which = [rests.number({key: row[key] for key in row if key not in fields}) for row in rows]
    for name, (stride, scale) in fields.items():
        numbers = [round(scale * value) for row in rows for value in row[name]]
        counts = [len(row[name]) for row in rows]
        streams[name] = [stride, scale, counts, differences(numbers, stride)]
    return {"rests": rests.rows, "which": which, "streams": streams}


def _layered(scene: Scene) -> list[tuple[Layer, Shape]]:
    return [(layer, shape) for layer, shapes in scene.layers.items() for shape in shapes]


def differences(numbers: list[int], stride: int = 1) -> list[int]:
    """Each less the one `stride` before it. They recur, and so pack far better."""
    return [after - before for before, after in zip([0] * stride + numbers, numbers, strict=False)]


def seen(rect: Rect, turns: bool) -> list[float]:
    return rounded(rect.turned if turns else rect)
