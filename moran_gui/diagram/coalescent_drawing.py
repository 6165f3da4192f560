"""Drawing a sample's tree on its way out of the diagram, and lighting a mutation on it."""

import math
from collections import defaultdict
from collections.abc import Iterable

from moran_engine.events import NEW_ALLELE

from ..scene.arrow_shapes import ArrowOutline
from ..scene.shapes import Box, Canvas, Layer, Rect, Segment, Stroke, Text, circle
from ..scene.style import SMALL
from ..scene.timed import Cropped, Pinned, Side
from .arrow_field import draw_arrows
from .arrows import (
    ArrowEvent,
    ArrowStyle,
    Lettering,
    draw_arrow,
    mark_note,
    mark_style,
    style_of_mark,
)
from .builder import SceneBuilder
from .coalescent_tree import UntanglingTree
from .lines import draw_guides
from .marks import MARK_RADIUS, individual_dot
from .palettes import plain_palette
from .picture import Picture
from .pointer import Part
from .states import draw_disc, draw_positions, has_discs

MOST_MARKS = 400
_CROWDED = 13.0
_FORK_CLEARANCE = 3.0


def _draw_run_behind(builder: SceneBuilder, tree: UntanglingTree, down: bool) -> None:
    """The other lines and arrows, which fade as the tree leaves them."""
    style, panel, coalescent = builder.style, tree.panel, tree.coalescent
    pale = 0.15 if builder.request.options.ahead else 0.55
    faint = Stroke(style.faded(style.muted, round(pale + (1 - pale) * tree.part, 1)))
    if tree.part < 0.5:
        draw_guides(builder, panel, Side.WHOLE)

    def style_of(event: ArrowEvent) -> ArrowStyle | None:
        if event.kind != NEW_ALLELE:
            return ArrowStyle(faint)
        drawn_later = not down or event.arrow in coalescent.node_of_mark
        return None if drawn_later else mark_style(NEW_ALLELE, style)._replace(stroke=faint, key="")

    draw_arrows(builder, panel, style_of, with_future=True)


def _weight(builder: SceneBuilder, tree: UntanglingTree) -> float:
    return min(2.8 * builder.style.weight, max(0.8, 0.3 * tree.leaf_gap))


def _overlapping(segment: Segment, weight: float) -> Segment:
    """A level segment reaches past its ends, so that corners are square."""
    x, y, other_x, other_y = segment
    if y != other_y:
        return segment
    return min(x, other_x) - weight / 2, y, max(x, other_x) + weight / 2, y


def _draw_branches(builder: SceneBuilder, tree: UntanglingTree, down: bool) -> None:
    """Grey on the way up. On the way down they take the colours of their alleles."""
    style, weight, (top, bottom) = builder.style, _weight(builder, tree), tree.panel.drawn_heights
    palette = plain_palette(tree.panel.run, style)
    by_stroke: dict[Stroke, list[Segment]] = defaultdict(list)
    for node in range(len(tree.coalescent.layout.parent)):
        for allele, segment in tree.branch(node):
            if segment[1] <= bottom and segment[3] >= top:
                own = palette.stroke(allele + 1)
                width = weight * (0.45 if style.monochrome and not allele else 1)
                by_stroke[Stroke(own.colour, width)].append(_overlapping(segment, width))
    grey = builder.scene.shape(("lineages",), Cropped(Side.FUTURE))
    stroke = Stroke(style.faded(style.muted, 0.55 if down else 0), weight)
    grey.line(Layer.TRACED, stroke, *(one for own in by_stroke.values() for one in own))
    if down:
        coloured = builder.scene.shape(("alleles",), Cropped(Side.PAST))
        for stroke, segments in by_stroke.items():
            coloured.line(Layer.TRACED, stroke, *segments)


def _draw_heads(builder: SceneBuilder, tree: UntanglingTree, down: bool) -> None:
    """The branches cover the arrows that they follow, so those get their heads again."""
    panel, run, style = tree.panel, tree.panel.run, builder.style
    palette, grey = plain_palette(run, style), style.faded(style.muted, 0.55 if down else 0)
    arrows = panel.drawn_arrows[tree.coalescent.trace.events[panel.drawn_arrows] > 0]
    for index in arrows.tolist():
        _, tail, head, _ = run.events[index]
        colours = {(-math.inf, index + 1.0): grey}
        if down:
            colours[index + 1.0, math.inf] = palette.stroke(
                int(run.state_on(tail, index)) + 1
            ).colour
        for lifetime, colour in colours.items():
            y, stroke = panel.arrow_y(index), Stroke(colour, _weight(builder, tree))
            outline = ArrowOutline(
                Layer.TRACED, stroke, False, panel.x(tail), panel.x(head), max(8.0, panel.row)
            )
            outline.draw_heads(builder.scene.shape(("head", index), Pinned(y), *lifetime), y)


def _clear_of_forks(note: Text, tree: UntanglingTree, node: int) -> Text:
    """On a short branch it moves above the fork below, and away from the fork above."""
    layout, x = tree.coalescent.layout, tree.x(node)
    across, along = tree.panel.extent(note.text, note.size)
    reach, parent = along / 2 + _FORK_CLEARANCE, int(layout.parent[node])
    y = min(note.y, tree.bottom(node) - reach)
    if parent >= 0 and y - reach < tree.bottom(parent) and tree.x(parent) > x:
        mirrored = 2 * x - note.x
        if mirrored - across / 2 >= tree.panel.rect.x:
            return note._replace(x=mirrored, y=y)
        return note
    return note._replace(y=y)


def _draw_marks(builder: SceneBuilder, tree: UntanglingTree) -> None:
    panel, run, style = tree.panel, tree.panel.run, builder.style
    lettering = Lettering(panel.turns, always=True)
    places = {index: tree.mark_place(index) for index in sorted(tree.coalescent.node_of_mark)}
    places = {index: place for index, place in places.items() if panel.is_drawn(place[1])}
    if len(places) > MOST_MARKS:
        return
    room = 12.0 if len(places) <= 60 else 6.0
    spacing = max(tree.leaf_gap, room)
    marks_of: dict[int, list[int]] = defaultdict(list)
    for index in places:
        marks_of[tree.coalescent.node_of_mark[index]].append(index)
    for index, (x, y) in places.items():
        look = style_of_mark(run, index, style)
        shape = builder.scene.shape((Part.MUTATION, 0, index), Pinned(y), index + 1)
        node = tree.coalescent.node_of_mark[index]
        crowd = marks_of[node]
        # On a short branch the marks shrink until they stand apart, and share one note.
        shares = tree.part == 1 and len(crowd) > 1 and tree.mark_gap(node) < _CROWDED
        size = 0.8 * tree.mark_gap(node) if shares else spacing
        draw_arrow(shape, look._replace(note=""), (x, x), y, room, size)
        if shares:
            named = crowd if index == crowd[-1] else []
            names = ", ".join(style_of_mark(run, one, style).note for one in named)
            look = look._replace(note=names, note_colour=style.ink)
            y = (places[crowd[0]][1] + y) / 2
        if note := mark_note(look, x, y, room, spacing, panel.turns):
            note = _clear_of_forks(note, tree, node) if tree.part == 1 else note
            if lettering.takes(note):
                shape.add(Layer.MARKS, note)
        builder.list_in_legend(look.key, index + 1)


def _draw_leaf(
    canvas: Canvas, tree: UntanglingTree, x: float, name: str, fill: str, rim: str, shift: float
) -> None:
    panel, y = tree.panel, tree.panel.bottom_row + shift
    if has_discs(panel):
        draw_disc(canvas, panel, x, y, name, fill, rim)
    else:
        across = min(10.0, max(1.0, tree.leaf_gap - 1))
        canvas.add(Layer.STATES, Box(Rect(x - across / 2, y - 4, across, 8), 0, rim))


def _draw_leaves(builder: SceneBuilder, tree: UntanglingTree, down: bool) -> None:
    """Their alleles show once the mutations have come down to them."""
    panel, style, scene = tree.panel, builder.style, builder.scene
    palette, nodes = plain_palette(panel.run, style), tree.coalescent.layout.tree.nodes
    if panel.visible.bottom + panel.scroll_rows[1] < panel.axis.extent - 1e-6:
        return
    pin, arrival = Pinned(panel.drawn_heights[1]), len(panel.run.events) if down else float("inf")
    shift = panel.drawn_heights[1] - panel.rect.bottom
    unknown = scene.shape(("unknown leaves",), pin, end=arrival)
    known, names = scene.shape(("leaves",), pin, arrival), scene.shape(("leaf names",), pin)
    across, along = panel.extent(str(panel.size), SMALL)
    for leaf in tree.coalescent.layout.leaves:
        x, state = tree.x(leaf), int(nodes[leaf].state) + 1
        fill = style.background if style.monochrome else palette.fill(state)
        _draw_leaf(unknown, tree, x, "?", style.background, style.muted, shift)
        _draw_leaf(known, tree, x, palette.name(state), fill, palette.stroke(state).colour, shift)
        if tree.part and tree.leaf_gap >= across + 3:
            y = panel.bottom_row + shift + panel.state_reach + along / 2 + 4.5
            names.add(Layer.LABELS, Text(x, y, str(nodes[leaf].position), SMALL, style.muted))
    if not tree.part:
        draw_positions(scene, panel, style)


def draw_tree(builder: SceneBuilder, tree: UntanglingTree, down: bool) -> None:
    if tree.part < 1:
        _draw_run_behind(builder, tree, down)
    _draw_branches(builder, tree, down)
    if not tree.part:
        _draw_heads(builder, tree, down)
    _draw_leaves(builder, tree, down)
    if down:
        _draw_marks(builder, tree)
    genealogy = tree.coalescent.layout.tree
    if (common := genealogy.common_ancestor) and common.children:
        x, y = tree.x(genealogy.roots[0]), tree.bottom(genealogy.roots[0])
        end = float("inf") if down else common.count + 1.0
        ring = builder.scene.shape(("common ancestor",), Pinned(y), end=end)
        ring.add(Layer.STATES, individual_dot(x, y, tree.panel.run, builder.style))


def light_events(picture: Picture, tree: UntanglingTree, events: Iterable[int]) -> None:
    """Those of them that are marks on the tree."""
    for index in tree.coalescent.node_of_mark.keys() & set(events):
        x, y = tree.mark_place(index)
        if tree.panel.is_drawn(y) and index < picture.request.count:
            halo = circle(x, y, MARK_RADIUS + 7, picture.request.style.glow)
            picture.overlay.add(Layer.HIGHLIGHTS, halo)


def light_mutation(picture: Picture, tree: UntanglingTree, index: int) -> None:
    """The mark, the branches and leaves that carry it, its row, and its bar in the spectrum."""
    panel, overlay, colour = tree.panel, picture.overlay, picture.request.style.glow
    light_events(picture, tree, [index])
    glow = Stroke(colour, min(13.0, max(4.0, tree.leaf_gap)))
    for x, y, other_x, other_y in tree.under_mark(index):
        top, bottom = max(y, panel.rect.y), min(other_y, panel.rect.bottom)
        if top <= bottom:
            overlay.line(
                Layer.HIGHLIGHTS, glow, _overlapping((x, top, other_x, bottom), glow.width)
            )
    leaves = tree.coalescent.layout.tree.leaves_under(tree.coalescent.node_of_mark[index])
    for leaf in leaves if panel.visible.bottom >= panel.axis.extent - 1e-6 else ():
        radius = min(panel.state_reach + 5, 0.5 * tree.leaf_gap + 2)
        overlay.add(Layer.HIGHLIGHTS, circle(tree.x(leaf), panel.bottom_row, radius, colour))
    spots = {spot.id: spot.rect for spot in picture.hotspots if spot.id[0] == Part.SITE}
    regions = [spots[key] for key in [(Part.SITE, 0, index)] if key in spots]
    if own := spots.get((Part.SITE, 1, index)):
        side = int(panel.turns)
        regions += [one for key, one in spots.items() if key[1] and one[side] == own[side]]
    for x, y, across, along in regions:
        overlay.add(Layer.HIGHLIGHTS, Box(Rect(x - 3, y - 2, across + 6, along + 4), 0, colour))
