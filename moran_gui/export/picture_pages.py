"""A view of a run, laid out on a page of a given size."""

from dataclasses import replace
from functools import lru_cache

from ..diagram.options import Cursor
from ..diagram.page import Extra
from ..diagram.picture import Picture
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit, Part
from ..diagram.request import PictureRequest, RunCache
from ..diagram.states import has_discs
from ..scene.arrow_shapes import HEAD_ROOM
from ..scene.legibility import misplaced_texts
from ..scene.shapes import Layer, Scene, Text
from ..views import VIEWS, View
from .fitting import Economy, TooSmallError, Trial, at_size, best_trial, check_text, finished
from .pages import Pages
from .settings import Settings
from .source import ExportSource
from .steps import step_cursors
from .whole_slide import is_whole_slide, on_slides, picture_size_cm

_ROW, _STACKED_SPACING = 21.0, 27.0
_WIDEST_CM, _TALLEST_CM = 17.0, 21.0
# A run of so few arrows, or of so few lines, is meant to be read one by one.
_FEW_ARROWS, _FEW_LINES = 60, 24
_SAMPLED_STEPS = 3
_TALL = 1500.0
# A tree without arrows is clear on this part of a page.
_TREE_PART = 0.4


def _usual_width_cm(view: View, request: PictureRequest) -> float:
    natural = 2 + view.breadth * max(7.0, 1.15 * request.run.size)
    if request.options.time_right:
        rows = request.visible.span if request.visible else view.axis(request).extent
        natural = max(10.0, 3 + 0.6 * rows)
    return round(2 * min(natural, _WIDEST_CM) * request.style.zoom) / 2


def _usual_height(view: View, request: PictureRequest, settings: Settings, tallest: float) -> float:
    """As tall as the arrows need, or with time to the right the lines, up to `tallest`."""
    width, diagram = request.width, view.build(replace(request, height=_TALL))
    panel, columns = diagram.panels[0], diagram.layout.columns
    if request.options.time_right:
        taken, lines = sum(rect.width for rect in columns.rects), len(panel.slots)
        around = _TALL - columns.spare - taken
        wanted = min(max(90.0, _STACKED_SPACING * lines), max(0.45 * width, min(18 * lines, 300)))
        return round(around + min(taken * wanted / panel.rect.width, max(200, tallest - around)))
    around = _TALL - panel.rect.height
    tallest = 0.45 * width if settings.is_for_slides else max(0.6 * width, tallest - around)
    if not panel.has_arrows:
        return round(around + min(tallest, 0.6 * width))
    length = max(110.0, _ROW * panel.visible.span)
    return round(around + (0.6 * width if length > 8 * tallest else min(length, tallest)))


def _share(value: float, enough: float, least: float = 0.0) -> float:
    return min(1.0, max(0.0, (value - least) / (enough - least)))


def _merit(picture: Picture) -> float:
    """Arrows count most, then their heads, the discs and marks, and the diagram's sheer size."""
    panel, scene = picture.panels[0], picture.scene
    area = sum(rect.width * rect.height for rect in picture.diagram.layout.columns.rects)
    part = area / (scene.width * scene.height)
    if not panel.has_arrows:
        return 60 * _share(part, _TREE_PART) + 12 * has_discs(panel)
    merit = 24 * _share(part, 0.55)
    if panel.dense:
        return merit
    merit += 60 + 36 * _share(panel.arrow_gap, 8, HEAD_ROOM) + 14 * _share(panel.spacing, 14)
    marks = sum(isinstance(shape, Text) for shape in scene.layers[Layer.MARKS])
    lacking = picture.diagram.layout.lacking_marks
    return merit + 12 * has_discs(panel) + 14 * (marks / (marks + lacking) if lacking else 1)


def _omitted(picture: Picture) -> frozenset[Extra]:
    panel, layout = picture.panels[0], picture.diagram.layout
    lacks = {
        Extra.ARROWS: panel.has_arrows and panel.dense and not picture.scene.has_raster,
        Extra.HEADS: panel.has_arrows and not panel.dense and panel.arrow_gap < HEAD_ROOM,
        Extra.DISCS: not (has_discs(panel) or panel.dense) and len(panel.slots) <= _FEW_LINES,
        Extra.MARKS: layout.lacking_marks > 0 or bool(misplaced_texts(picture.scene)),
    }
    return layout.omitted | {extra for extra, lacking in lacks.items() if lacking}


def _check(picture: Picture) -> None:
    panel = picture.panels[0]
    if not picture.diagram.layout.fits:
        raise TooSmallError("none would be left for the lines")
    are_few = panel.has_arrows and panel.visible.span <= _FEW_ARROWS
    if are_few and (panel.dense or panel.arrow_gap < HEAD_ROOM):
        raise TooSmallError("the arrows could not be told apart")
    check_text(picture.scene)


class _Layouts:
    """The requests of all steps, which have to share one frame."""

    def __init__(self, view: View, requests: list[PictureRequest], settings: Settings) -> None:
        self._view = view
        self._settings = settings
        every = max(1, len(requests) // _SAMPLED_STEPS)
        self._samples = [*requests[:-1:every], requests[-1]]
        self._keys = self._keys_in(requests[-1])

    def _keys_in(self, frame: PictureRequest) -> frozenset[str]:
        requests = (replace(frame, cursor=sample.cursor) for sample in self._samples)
        return frozenset[str]().union(*(self._view.build(one).keys for one in requests))

    def _frame(self, economy: Economy, width_cm: float, height_cm: float | None) -> PictureRequest:
        view, units = self._view, self._settings.units_per_cm / economy.scale
        request = replace(
            self._samples[-1],
            width=width_cm * units,
            height=(height_cm or _TALLEST_CM) * units,
            legend_aside=economy.aside,
            steady_legend=len(self._samples) > 1 and not self._samples[0].secret,
            without=economy.without,
            least_text=economy.least_text(self._settings),
        )
        # Which entries the legend lists depends on the room, and the room on the legend.
        keys = self._keys_in(replace(request, legend_keys=self._keys))
        keys |= self._keys_in(replace(request, legend_keys=keys))
        request = replace(request, legend_keys=keys)
        if len(self._samples) > 1 and request.options.no_spoilers:
            ends = view.build(replace(request, cursor=self._samples[0].cursor)), view.build(request)
            request = replace(request, legend_room=max(one.layout.legend_room for one in ends))
        if height_cm is None:
            height = _usual_height(view, request, self._settings, request.height)
            request = replace(request, height=height)
        return request

    def fitted(self, width_cm: float, height_cm: float | None) -> tuple[PictureRequest, Trial]:
        width_cm, height_cm = picture_size_cm(self._settings, width_cm, height_cm)
        frames: dict[Economy, PictureRequest] = {}

        def attempt(economy: Economy) -> Trial:
            frame = frames[economy] = self._frame(economy, width_cm, height_cm)
            omitted, merits = frozenset[Extra](), []
            for sample in self._samples[-1:] + self._samples[:-1][len(self._samples) // 2 :][:1]:
                picture = self._view.draw(replace(frame, cursor=sample.cursor))
                _check(picture)
                omitted |= _omitted(picture)
                merits.append(_merit(picture))
            return Trial(economy, min(merits), omitted)

        trial = best_trial(attempt, self._settings, may_move=height_cm is not None)
        return frames[trial.economy], trial


def _last_arrow(view: View, request: PictureRequest, cursors: list[Cursor]) -> int | None:
    """The arrow that the last step adds, if that step ends a run which plays downwards."""
    path = view.playback_path(request)
    if len(cursors) < 2 or type(path) is not PlaybackPath or not path.at_end(cursors[-1]):
        return None
    before, last = map(path.newest_arrow, cursors[-2:])
    return None if before == last else last


def picture_pages(source: ExportSource, settings: Settings, cache: RunCache | None = None) -> Pages:
    """Raises `MoranError`, with a size that would do, if the picture can't be legible."""
    view = VIEWS[source.options.name]
    untitled = replace(source, title="") if is_whole_slide(settings) else source
    request = untitled.request(settings, cache)
    cursors = step_cursors(source, request, settings) if settings.step_by else [request.cursor]
    last_arrow = _last_arrow(view, request, cursors) if is_whole_slide(settings) else None
    if last_arrow is not None:
        # Otherwise the conclusion would take the place of that arrow's sentence.
        cursors.append(cursors[-1])
    layouts = _Layouts(view, [replace(request, cursor=cursor) for cursor in cursors], settings)
    frame, trial = at_size(layouts.fitted, settings, _usual_width_cm(view, request))

    path = view.playback_path(frame)

    @lru_cache(maxsize=2)
    def scene(page: int) -> Scene:
        # The last step is the finished picture, in which nothing is new.
        newest = path.newest_arrow(cursors[page]) if page < len(cursors) - 1 else None
        step = replace(frame, cursor=cursors[page], selected=newest)
        return finished(view.draw(step).scene, trial.economy)

    def sentence(page: int) -> str:
        if page == 0 and len(cursors) > 1 and is_whole_slide(settings):
            return view.summary(frame)
        if last_arrow is not None and page == len(cursors) - 2:
            hit = Hit(Part.ARROW, item=last_arrow)
            return view.explain(replace(frame, cursor=cursors[page]), hit)
        return view.sentence(replace(frame, cursor=cursors[page]))

    pages = Pages(len(cursors), scene, sentence, trial.omitted)
    return (
        on_slides(pages, source.title or view.title, settings)
        if is_whole_slide(settings)
        else pages
    )
