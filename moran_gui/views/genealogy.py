"""The true genealogy, tangled in the diagram and untangled beside it."""

import math

import numpy as np

from moran_engine.lineages import Trace, lineages

from ..diagram import narration
from ..diagram.arrow_field import draw_arrows
from ..diagram.arrows import ArrowEvent, ArrowStyle
from ..diagram.builder import SceneBuilder
from ..diagram.highlights import draw_glow
from ..diagram.legend import Entry, arrow_entries
from ..diagram.lines import draw_guides, draw_lines, stretches_between
from ..diagram.maps import draw_map
from ..diagram.palettes import plain_palette
from ..diagram.pedigree import draw_pedigree
from ..diagram.picture import Picture
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit, Part
from ..diagram.request import PictureRequest
from ..diagram.states import draw_state_rows
from ..diagram.traces import draw_backdrop, draw_trace, trace_colours, traced_arrow_style
from ..diagram.tree import BRANCH_REACH, TreeDrawing, TreeLayout, branch_words
from ..scene.markup import number
from ..scene.shapes import Layer, Stroke
from .declarations import Button
from .sampling import SAMPLE, SamplingView, sample_count, sample_moment, sampled_genealogy


class GenealogyView(SamplingView):
    name = "genealogy"
    title = "Genealogy"
    tip = "The true genealogy of the final population or of a sample, as a tree"
    breadth = 1.7
    tick_words = "At each tick the genealogy forks."
    side_charts = ("time", "run")

    def __init__(self) -> None:
        self.controls = (self.sample_field(), Button("export_tree"))

    def _layout(self, request: PictureRequest) -> TreeLayout:
        count = sample_count(request)
        return request.cache.keep(
            "tree",
            (request.options[SAMPLE], count),
            lambda: TreeLayout.of(sampled_genealogy(request)),
        )

    def _lineages(self, request: PictureRequest) -> Trace:
        count = sample_count(request)
        return request.cache.keep(
            "lineages",
            (request.options[SAMPLE], count),
            lambda: lineages(request.run, self.sample(request), count),
        )

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        return PlaybackPath(self.axis(request), self._layout(request).fork_arrows[::-1])

    def compose(self, request: PictureRequest) -> SceneBuilder:
        style, trace, secret = request.style, self._lineages(request), request.secret
        bold, palette = style.bold(style.ink), plain_palette(request.run, style)
        entries = [Entry("genealogy", bold), *arrow_entries(request, request.options.merged)]
        builder = SceneBuilder(request, self.axis(request), entries)
        left, right = builder.columns([1, 0.7])
        panel = builder.panel(left)
        bottom = panel.moment_y(sample_moment(request, panel.axis))
        faint_style_of = draw_backdrop(builder, panel, palette)
        if panel.pedigree and not secret:
            draw_guides(builder, panel)
            strokes = style.thin(style.faded(style.muted, 0.5)), bold
            draw_pedigree(builder, panel, trace.lines, np.arange(2), strokes)
        elif panel.gathered:
            # A lineage that jumps at every pixel is only dust, so the families stand for it.
            draw_lines(builder, panel, palette)
        elif panel.dense:
            draw_guides(builder, panel)
        if not secret:
            if not panel.gathered:
                draw_trace(builder, panel, "genealogy", trace, bold, heights=(-math.inf, bottom))
            TreeDrawing(builder, panel, self._layout(request), right, bottom).draw()

        def style_of(event: ArrowEvent) -> ArrowStyle:
            faint = faint_style_of(event)._replace(note="")
            if trace.events[event.arrow] and not secret:
                return traced_arrow_style(faint, bold)
            return faint._replace(mark="")

        draw_arrows(builder, panel, style_of)
        draw_state_rows(builder, panel, palette)
        return builder

    def highlight(self, picture: Picture) -> None:
        hover, rect = picture.request.hover, picture.panels[0].rect
        for spot in picture.hotspots if hover and hover.part == Part.BRANCH else ():
            if hover and spot.id == (Part.BRANCH, 0, hover.item):
                top = max(spot.rect.y + BRANCH_REACH - picture.scroll, rect.y)
                bottom = min(spot.rect.bottom - picture.scroll, rect.bottom)
                x, glow = spot.rect.centre, Stroke(picture.request.style.glow, 12)
                if top <= bottom:
                    picture.overlay.line(Layer.HIGHLIGHTS, glow, (x, top, x, bottom))
                    self._light_path(picture, hover.item, (top, bottom))
        super().highlight(picture)

    def _light_path(self, picture: Picture, node: int, heights: tuple[float, float]) -> None:
        """Light the lines and arrows that a branch of the tree stands for."""
        request, panel, scene = picture.request, picture.panels[0], picture.overlay
        if panel.gathered:
            return
        layout, style = self._layout(request), request.style
        end = layout.tree.nodes[node]
        path = request.cache.keep(
            "branch",
            (end.position, end.count),
            lambda: lineages(request.run, [end.position], end.count),
        )
        if panel.dense:
            colours = trace_colours(style, style.glow)
            draw_map(scene, panel, request, "branch", path.lines, colours, heights)
            return
        for _, _, traced, segment in stretches_between(panel, path.lines, heights):
            if traced:
                scene.line(Layer.HIGHLIGHTS, Stroke(style.glow, 12), segment)
        first = layout.arrow[layout.parent[node]] if layout.parent[node] >= 0 else 0
        arrows = panel.drawn_arrows
        for arrow in arrows[(path.events[arrows] > 0) & (arrows >= first)].tolist():
            draw_glow(scene, panel, style, arrow)

    def summary(self, request: PictureRequest) -> str:
        words = request.directions
        return (
            f"The lines of descent of the individuals {words.at_end}: "
            f"among the arrows {words.in_first}, and as a family tree {words.in_second}."
        )

    def hint(self, request: PictureRequest) -> str:
        return "Point at a branch to see its path."

    def remark(self, request: PictureRequest, arrow: int) -> str:
        forks = not request.secret and arrow in self._layout(request).fork_arrows
        return "Here the genealogy forks." if forks else ""

    def conclusion(self, request: PictureRequest) -> str:
        tree = self._layout(request).tree
        if (common := tree.common_ancestor) is None:
            roots = f"{len(tree.roots)} {request.directions.at_start}"
            return f"The sample has no common ancestor in this run, but {roots}."
        state = narration.state_name(request.run, common.state)
        return (
            f"The most recent common ancestor held {state} "
            f"on position {common.position}, at $t = {number(common.time)}$."
        )

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        if hit.part == Part.BRANCH:
            return branch_words(self._layout(request), hit.item)
        return super().explain(request, hit)
