"""Recording the playback of one view of one run, for a wide screen and for a narrow one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from ...diagram.details import Detail
from ...diagram.options import Cursor
from ...diagram.panel import Panel
from ...diagram.picture import Diagram, Picture
from ...diagram.playback_path import PlaybackPath
from ...diagram.pointer import Hit, Lit, Part
from ...diagram.request import PictureRequest
from ...diagram.viewport import Viewport, lines_height
from ...scene.markup import as_html, first_sentence
from ...scene.shapes import Rect, Scene
from ...scene.style import DARK, LIGHT, Style
from ...views import VIEWS, View
from .archive import Archive, Pair, Record, differences, rounded, seen

THEMES = Pair(LIGHT, DARK)
_MOST_BEATS = 300
_FEW_LINES = 6
# A picture that scrolls takes twice the bytes, so rows may be closer than in the window.
_LEAST_ROW = 9.0
# A phone gives a lesson's picture a place that is about as high as it is wide.
_SQUARE = 0.95


def page_requests(request: PictureRequest) -> tuple[PictureRequest, PictureRequest]:
    """For a laptop or a projector, and for a phone, on which time always runs down."""
    breadth = VIEWS[request.options.name].breadth
    upright = replace(request.options, time_right=False)
    if request.run.size <= _FEW_LINES and request.run.size * breadth <= 2 * _FEW_LINES:
        # A lesson's tiny populations are drawn larger.
        extras = sum(map(request.shows, (Detail.LEGEND, Detail.LEDGER)))
        wide, narrow = (660, 450), (340 if breadth < 1.5 else 400, 265 + 55 * extras)
    else:
        wide, narrow = (880, 500), (370, 470) if breadth < 1.5 else (480, 580)
    return (
        replace(request, width=wide[0], height=wide[1]),
        replace(request, options=upright, width=narrow[0], height=narrow[1]),
    )


def with_legend_keys(request: PictureRequest) -> PictureRequest:
    """A recording knows what its legend will list, and so keeps no room for more."""
    view = VIEWS[request.options.name]
    path, keys = view.playback_path(request), {"note", "mark"}
    for part in (0, 0.4, 1):
        now = request_at(request, path, part * path.length)
        keys |= view.build(replace(now, for_print=True)).keys
    return replace(request, legend_keys=frozenset(keys - {"time"}))


class _Beat(NamedTuple):
    """A stretch of progress, in which the moment and the scroll change evenly."""

    progress: float
    first: PictureRequest
    last: PictureRequest

    @property
    def look(self) -> object:
        """Beats of one look are played by one timed scene."""
        request = self.first
        return int(request.cursor.stage), request.secret, request.visible and request.visible.span


def request_at(request: PictureRequest, path: PlaybackPath, progress: float) -> PictureRequest:
    """What the page shows at this progress."""
    cursor = path.cursor(progress, Cursor())
    if not VIEWS[request.options.name].shows_run:
        return replace(request, cursor=cursor)
    length = lines_height(request.width, request.height, request.options.time_right)
    viewport = Viewport(math.inf if path.axis.extent <= length / _LEAST_ROW else None)
    return replace(request, cursor=cursor, visible=viewport.visible(path, cursor, length))


def _top(request: PictureRequest) -> float:
    return request.visible.top if request.visible else 0.0


def _even_beats(
    request: PictureRequest, path: PlaybackPath, start: float, end: float, splits: int = 5
) -> list[_Beat]:
    """One beat; or several, if the picture starts or stops scrolling on the way."""
    # Just within the beat, so that rounding never decides on which side of an arrow it lies.
    inset, half = 1e-7 * (end - start), (start + end) / 2
    first, middle, last = (
        request_at(request, path, at) for at in (start + inset, half, end - inset)
    )
    if not splits or abs(_top(first) + _top(last) - 2 * _top(middle)) < 0.01:
        return [_Beat(start, first, last)]
    halves = (start, half), (half, end)
    return [beat for ends in halves for beat in _even_beats(request, path, *ends, splits - 1)]


def _beats(request: PictureRequest, path: PlaybackPath) -> list[_Beat]:
    stretches = pairwise([*path.breaks(_MOST_BEATS), path.length])
    return [beat for ends in stretches for beat in _even_beats(request, path, *ends)]


def _overlay(view: View, diagram: Diagram, request: PictureRequest) -> Scene:
    picture = Picture(Scene(0, 0, ""), diagram.panels, request, diagram, 0.0, 0.0)
    view.highlight(picture)
    return picture.overlay


def _pieces(panel: Panel) -> list[list[float]]:
    """The lines cut at each acting arrow: x, top, bottom, the piece above, and the x of that."""
    top, bottom = panel.y(0), panel.y(panel.axis.extent)
    pieces = [[panel.x(position), top, bottom, -1, 0] for position in range(1, panel.size + 1)]
    lowest, shown = list(range(panel.size)), panel.axis.shown
    for arrow in shown[panel.run.acts[shown]].tolist():
        _, tail, head, _ = panel.run.events[arrow]
        y, parent = panel.arrow_y(arrow), lowest[tail - 1]
        for position in (tail, head):
            pieces[lowest[position - 1]][2] = y
            lowest[position - 1] = len(pieces)
            pieces.append([panel.x(position), y, bottom, parent, panel.x(tail)])
    return [rounded(piece) for piece in pieces]


class ClipRecorder:
    """`lights` give what each word of a lesson lights up. `square` caps the height on a phone."""

    def __init__(
        self,
        archive: Archive,
        styles: Pair[Style] = THEMES,
        lights: Sequence[Callable[[PictureRequest], Lit]] = (),
        square: bool = False,
    ) -> None:
        self._archive = archive
        self._styles = styles
        self._lights = lights
        self._square = square

    def _lit(self, diagrams: Pair[Diagram], request: PictureRequest, **what: Any) -> list[int]:
        view = VIEWS[request.options.name]
        overlays = (
            _overlay(view, diagram, replace(request, style=style, **what))
            for diagram, style in zip(diagrams, self._styles, strict=True)
        )
        return self._archive.overlay(Pair(*overlays), request.options.time_right)

    def _term_light(
        self,
        diagrams: Pair[Diagram],
        lights: Callable[[PictureRequest], Lit],
        *ends: PictureRequest,
    ) -> Record:
        """What is lit only by the scene's end has to wait for the present, or it would foretell."""
        first, last = (self._lit(diagrams, end, lit=lights(end)) for end in ends)
        return {"always": first, "past": [part for part in last if part not in first]}

    def _spots(self, diagrams: Pair[Diagram], request: PictureRequest) -> list[int]:
        timed, spots = diagrams.light.timed, []
        for spot in timed.hotspots:
            part, panel, item = spot.id
            hit = Hit(str(part), item=int(item), panel=int(panel))
            now = request.at(timed.nearest_moment(min(spot.end - 0.5, math.inf)))
            record: Record = {"rect": seen(spot.rect, timed.turns), "life": rounded(spot[3:], 4)}
            record |= {"says": [self._archive.text(as_html(spot.says))]}
            record |= {"glow": self._lit(diagrams, now, hover=hit)}
            if part == Part.ARROW:
                record["arrow"] = diagrams.light.panels[0].axis.passed(hit.item + 1)
            spots.append(self._archive.store("spots", record))
        return spots

    def _columns(self, diagram: Diagram, request: PictureRequest) -> list[list[float]]:
        """Where each line can be clicked, and its number there."""
        view, columns = VIEWS[request.options.name], []
        for panel in diagram.panels:
            if type(panel) is not Panel or panel.mapped:
                continue
            reach = 2 * panel.state_reach + 2
            for position in range(1, panel.size + 1):
                left, length = panel.x(position) - panel.spacing / 2, panel.rect.height + 2 * reach
                rect = Rect(left, panel.rect.y - reach, panel.spacing, length)
                number = view.shown_position(request, Hit(Part.LINE, position, panel=panel.number))
                columns.append([*seen(rect, panel.turns), number])
        return columns

    def _scene(self, beats: list[_Beat]) -> tuple[int, Panel]:
        request, view = beats[0].first, VIEWS[beats[0].first.options.name]
        moments = [one.cursor.moment for beat in beats for one in (beat.first, beat.last)]
        first, last = min(moments), max(moments)
        request = replace(request, moments=(math.floor(first), last))
        if request.visible and request.visible.span < view.axis(request).extent:
            top = request.visible._replace(top=0.0)
            request = replace(request, visible=top, spare_rows=view.axis(request).extent)
        light, dark = (replace(request, style=style) for style in self._styles)
        diagrams = Pair(view.build(light), view.build(replace(dark, with_words=False)))
        panel, at_end = diagrams.light.panels[0], request.at(last)
        more: Record = {"spots": differences(self._spots(diagrams, request))}
        more["columns"] = self._columns(diagrams.light, request)
        more["slide"] = 0 if panel.mapped else rounded([panel.spacing])[0]
        more["glow"] = self._archive.colour(*(style.glow for style in self._styles))
        more["lights"] = [
            self._term_light(diagrams, one, request.at(first), at_end) for one in self._lights
        ]
        if view.lights_lineages(request) and not panel.mapped:
            more["pieces"] = _pieces(panel)
        timed = Pair(diagrams.light.timed, diagrams.dark.timed)
        return self._archive.timed_scene(timed, more), panel

    def _sentence(self, request: PictureRequest) -> list[int]:
        """In short and in full. A screen reader gets it even where a lesson holds it back."""
        whole = VIEWS[request.options.name].sentence(request)
        return [self._archive.text(as_html(text)) for text in (first_sentence(whole), whole)]

    def _track(self, request: PictureRequest, path: PlaybackPath) -> list[list[float]]:
        """For each beat: its progress, scene, moments, scrolls and sentences."""
        track = []
        for _, group in groupby(_beats(request, path), lambda beat: beat.look):
            beats = list(group)
            scene, panel = self._scene(beats)
            for progress, *ends in beats:
                moments = rounded((round(one.cursor.moment, 4) for one in ends), 4)
                scrolls = rounded(_top(one) * panel.row for one in ends)
                words = self._sentence(ends[0] if progress else request_at(request, path, 0))
                track.append([*rounded([progress], 4), scene, *moments, *scrolls, *words])
        return track

    def clip(self, request: PictureRequest) -> int:
        view = VIEWS[request.options.name]
        path = view.playback_path(request)
        plain, strong = path.ticks()
        wide, narrow = page_requests(request)
        if self._square:
            narrow = replace(narrow, height=min(narrow.height, round(_SQUARE * narrow.width)))
        record = {
            "length": rounded([path.length], 4)[0],
            "pace": rounded([path.pace], 3)[0],
            "stops": _stops(path, path.stepped),
            "events": _stops(events := view.event_path(request), events.jumped),
            "ticks": [rounded(one[:_MOST_BEATS].tolist(), 3) for one in (plain, strong)],
            "speaks": request.shows(Detail.SENTENCE),
            "summary": self._archive.text(as_html(view.summary(request))),
            "tracks": [self._track(with_legend_keys(one), path) for one in (wide, narrow)],
        }
        return self._archive.store("clips", record)


def _stops(path: PlaybackPath, following: Callable[[Cursor, int], Cursor]) -> list[float]:
    """The progress after each step. A long run has even steps instead."""
    cursor, stops = path.cursor(0, Cursor()), {0.0, path.length}
    for _ in range(_MOST_BEATS):
        if path.at_end(cursor := following(cursor, 1)):
            return rounded(sorted(stops), 4)
        stops.add(path.progress(cursor))
    return rounded(np.linspace(0, path.length, _MOST_BEATS).tolist(), 4)
