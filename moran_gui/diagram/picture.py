"""A timed scene together with its panels, and the still picture of it that is on show."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ..scene.index import SceneIndex
from ..scene.playing import still
from ..scene.shapes import Scene
from ..scene.timed import Hotspot, TimedScene
from ..scene.transforms import turned_scene
from .axis import TimeAxis
from .columns import Columns
from .page import Extra
from .panel import Panel
from .pointer import Hit, Part
from .request import PictureRequest


class Layout(NamedTuple):
    """How a page came out: whether it `fits`, what its legend took, and what was `omitted`."""

    columns: Columns
    fits: bool
    legend_room: float
    omitted: frozenset[Extra]
    lacking_marks: int


@dataclass(frozen=True)
class Diagram:
    """What a view builds. `keys` are those of the legend entries that it ever lists.

    An `approximate` one shows what changes with every arrow only at some of them.
    """

    timed: TimedScene
    panels: list[Panel]
    keys: frozenset[str]
    scrolls: bool
    approximate: bool
    layout: Layout

    @cached_property
    def index(self) -> SceneIndex:
        return SceneIndex(self.timed)

    def picture(self, request: PictureRequest, lines_slid: float = 0.0) -> "Picture":
        """The still at the request's moment and visible range, without the pointer.

        What slides, in the last panel, is moved right by `lines_slid` times the lines' spacing.
        """
        panels, scroll = self.panels, 0.0
        if self.scrolls and request.visible:
            scroll = (request.visible.top - panels[0].visible.top) * panels[0].row
            panels = [replace(panel, visible=request.visible, spare_rows=0.0) for panel in panels]
        last, sideways = panels[-1], 0.0
        if lines_slid and not last.mapped:
            panels = [*panels[:-1], replace(last, offset=last.offset + lines_slid)]
            sideways = lines_slid * last.spacing
        overlay = Scene(self.timed.width, self.timed.height, self.timed.background)
        return Picture(overlay, panels, request, self, scroll, sideways)


@dataclass(frozen=True)
class Picture:
    """One still of a diagram, which can say what lies under the pointer.

    `overlay` has what is drawn onto this still alone, such as the pointer's highlights.
    """

    overlay: Scene
    panels: list[Panel]
    request: PictureRequest
    diagram: Diagram
    scroll: float
    sideways: float

    @cached_property
    def scene(self) -> Scene:
        """As it is seen, with time running down or to the right."""
        moment, flying = self.request.cursor.moment, self.request.flying
        scene = still(self.diagram.timed, moment, self.scroll, flying, sideways=self.sideways)
        for layer, shapes in self.overlay.layers.items():
            scene.layers[layer] += shapes
        return turned_scene(scene) if self.diagram.timed.turns else scene

    @property
    def axis(self) -> TimeAxis:
        return self.panels[0].axis

    @property
    def keys(self) -> frozenset[str]:
        return self.diagram.keys

    @property
    def hotspots(self) -> list[Hotspot]:
        return self.diagram.timed.hotspots_at(self.request.cursor.moment)

    def hit(self, x: float, y: float) -> Hit | None:
        """For a point whose y runs along the lines."""
        top, bottom = self.diagram.timed.band
        scene_y = y + self.scroll
        under = [
            spot
            for spot in self.hotspots
            if spot.rect.holds(x, y if spot.id[0] == Part.SITE else scene_y)
        ]
        for spot in under:
            part, _, item = spot.id
            if part == Part.SITE or (part != Part.ARROW and top - 3 <= y <= bottom):
                return Hit(str(part), item=int(item))
        present = self.diagram.timed.nearest_moment(self.request.cursor.moment)
        line = next(filter(None, (panel.line_at(x, y, present) for panel in self.panels)), None)
        arrows = [spot for spot in under if line and spot.id[:2] == (Part.ARROW, line.panel)]
        if line is None or line.part != Part.LINE or not arrows:
            return line
        nearest = min(arrows, key=lambda spot: abs(spot.rect.middle - scene_y))
        return line._replace(part=Part.ARROW, item=int(nearest.id[2]))

    def says(self, hit: Hit) -> str:
        """What the scene holds about the thing that was hit; nothing, for a line."""
        wanted = hit.part, hit.panel, hit.item
        return next((spot.says for spot in self.hotspots if spot.id == wanted), "")
