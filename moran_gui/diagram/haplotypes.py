"""Under a sample's tree: its table of haplotypes, and beside that its site frequency spectrum."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..scene.markup import width
from ..scene.shapes import Box, Canvas, Layer, Rect, Stroke, Text
from ..scene.style import SMALL
from ..scene.timed import Hotspot
from .builder import SceneBuilder
from .coalescent_tree import Coalescent, UntanglingTree
from .details import Detail
from .page import Extra
from .palettes import plain_palette
from .pointer import Part

_ROW, _LEAST_ROW, _LEAST_LENGTH, _MOST_PART_OF_PAGE = 16.0, 1.0, 86.0, 0.3
_LEAST_CELL, _WIDEST_CELL = 7.0, 30.0
# With time to the right, the mutations' names stand over the table.
_NAME_ROOM = 26.0
_MOST_BARS, _LEAST_BAR = 12, 9.0
_TALLEST_BLOCK, _SPECTRUM_FOOT = 14.0, 30.0


def take_table_room(builder: SceneBuilder, coalescent: Coalescent) -> tuple[float, float] | None:
    """Where along the lines the table starts, and its length."""
    request, page = builder.request, builder.page
    if not (request.shows(Detail.HAPLOTYPES) and builder.keeps(Extra.HAPLOTYPES)):
        return None
    least = _LEAST_LENGTH * (1.5 if builder.turns else 1)
    wanted = max(least, _ROW * len(coalescent.sites.events) + 8)
    if builder.turns:
        page.take_top(_NAME_ROOM)
        rect = page.take_right(min(wanted, _MOST_PART_OF_PAGE * page.room.width))
        return rect.x, rect.width
    rect = page.take_bottom(min(wanted, _MOST_PART_OF_PAGE * page.room.height))
    return rect.y, rect.height


class SiteTable:
    """A row for each site, with a cell under each leaf. `corner` is the room for the spectrum."""

    def __init__(self, tree: UntanglingTree, along: tuple[float, float], corner: Rect) -> None:
        self._tree, self._panel, self._sites = tree, tree.panel, tree.coalescent.sites
        self._top, self._length = along[0] + 2, along[1] - 8
        self._corner = corner._replace(y=along[0], height=along[1] - 4)

    @cached_property
    def _rows(self) -> dict[int, int]:
        """Each site's row. If not all have room, the commonest do."""
        room = max(1, int(self._length / _LEAST_ROW))
        shown = np.sort(np.argsort(-self._sites.carrier_counts, kind="stable")[:room])
        return {site: row for row, site in enumerate(shown.tolist())}

    @property
    def _row_height(self) -> float:
        return min(_ROW, self._length / max(1, len(self._rows)))

    def row(self, site: int) -> Rect | None:
        if site not in self._rows:
            return None
        top = self._top + self._rows[site] * self._row_height
        return self._panel.rect._replace(y=top, height=self._row_height)

    def _cells(self, leaves: list[int], row: Rect) -> Iterator[Rect]:
        gap, inset = self._tree.leaf_gap, 1.0 if row.height > 5 else 0.0
        xs, top, height = [*map(self._tree.x, leaves)], row.y + inset, row.height - 2 * inset
        if gap < _LEAST_CELL and self._tree.part == 1:
            yield Rect(min(xs) - gap / 2, top, max(xs) - min(xs) + gap, height)
            return
        across = max(1.0, min(_WIDEST_CELL, gap - 3))
        yield from (Rect(x - across / 2, top, across, height) for x in xs)

    def draw(self, builder: SceneBuilder) -> None:
        """Each site shows from its mark on."""
        style, layout = builder.style, self._tree.coalescent.layout
        palette = plain_palette(self._panel.run, style)
        events, alleles = self._sites.events.tolist(), self._sites.alleles.tolist()
        for site, index in enumerate(events):
            if (row := self.row(site)) is None:
                continue
            shape = builder.scene.shape((Part.SITE, 0, index), start=index + 1)
            colour = palette.stroke(alleles[site] + 1).colour
            empty = (
                self._cells(layout.leaves, row) if len(events) * len(layout.leaves) < 900 else ()
            )
            for cell in empty:
                shape.add(Layer.LINES, Box(cell, 0, style.faded(style.faint, 0.45)))
            for cell in self._cells(layout.tree.leaves_under(int(self._sites.nodes[site])), row):
                shape.add(Layer.STATES, Box(cell, 0, colour))
            across, along = self._panel.extent(name := str(alleles[site]), SMALL - 0.5)
            if row.height >= along + 1:
                label = Text(
                    row.x - 4 - across / 2,
                    row.middle,
                    name,
                    SMALL - 0.5,
                    style.for_text(colour),
                    bold=True,
                )
                shape.add(Layer.LABELS, label)
        self._draw_remark(builder)
        if events:
            self._draw_heading(builder)
        if self.has_spectrum(builder):
            self._draw_spectrum(builder)

    def _draw_heading(self, builder: SceneBuilder) -> None:
        """Beyond the mutations' numbers, if there is room."""
        panel, name = self._panel, "mutations"
        x = panel.rect.x - 13 - panel.extent(str(self._sites.alleles[-1]), SMALL)[0]
        length = max(width(name, SMALL), len(self._rows) * self._row_height)
        if x > SMALL / 2 and length <= self._length:
            heading = Text(x, self._top + length / 2, name, SMALL, builder.style.muted)
            builder.scene.add(Layer.LABELS, heading._replace(upright=not panel.turns))

    def _draw_remark(self, builder: SceneBuilder) -> None:
        rect, muted, count = self._panel.rect, builder.style.muted, len(self._sites.events)
        if not count:
            text = Text(rect.centre, self._top + 12, "no site varies", SMALL, muted)
            builder.scene.add(Layer.LABELS, text._replace(upright=self._panel.turns))
        else:
            builder.list_in_legend("some sites" if len(self._rows) < count else "sites")

    def has_spectrum(self, builder: SceneBuilder) -> bool:
        room = self._spectrum_room
        fits = room.width >= 6 * _LEAST_BAR and room.height >= _SPECTRUM_FOOT + 16
        return builder.request.shows(Detail.SPECTRUM) and fits and len(self._sites.sample) > 1

    @property
    def _spectrum_room(self) -> Rect:
        """On the page, since a chart doesn't turn with time."""
        return self._corner.turned if self._panel.turns else self._corner

    @property
    def _bars(self) -> int:
        room = int(self._spectrum_room.width / _LEAST_BAR)
        return min(len(self._sites.sample) - 1, _MOST_BARS, room)

    def _bar_of(self, site: int) -> int:
        return min(int(self._sites.carrier_counts[site]), self._bars)

    @cached_property
    def _blocks(self) -> list[Rect]:
        """On the page, a block for each site, stacked in its bar."""
        room, bars = self._spectrum_room, [*map(self._bar_of, range(len(self._sites.events)))]
        tallest = max(Counter(bars).values(), default=1)
        height = min(_TALLEST_BLOCK, (room.height - _SPECTRUM_FOOT - 2) / tallest)
        step, stacked, blocks = room.width / self._bars, Counter[int](), []
        for bar in bars:
            stacked[bar] += 1
            top = room.bottom - _SPECTRUM_FOOT - stacked[bar] * height
            blocks.append(
                Rect(room.x + (bar - 0.88) * step, top, 0.76 * step, height - (height > 4))
            )
        return blocks

    def _draw_spectrum(self, builder: SceneBuilder) -> None:
        palette = plain_palette(self._panel.run, builder.style)
        self._draw_spectrum_axis(builder, builder.page.canvas)
        for site, block in enumerate(self._blocks):
            index = int(self._sites.events[site])
            colour = palette.stroke(int(self._sites.alleles[site]) + 1).colour
            shape = builder.scene.shape(("block", index), start=index + 1)
            shape.add(Layer.STATES, Box(block.turned if builder.turns else block, 0, colour))

    def _draw_spectrum_axis(self, builder: SceneBuilder, canvas: Canvas) -> None:
        room, muted, bars = self._spectrum_room, builder.style.muted, self._bars
        foot, step = room.bottom - _SPECTRUM_FOOT, room.width / bars
        canvas.line(Layer.LABELS, Stroke(muted), (room.x, foot, room.right, foot))
        last = f"{bars}+" if bars < len(self._sites.sample) - 1 else str(bars)
        every = 1 if width(last, SMALL) + 2 <= step else 2 if width(last, SMALL) < 2 * step else 3
        for bar in (*range(1, bars - every + 1, every), bars):
            name = last if bar == bars else str(bar)
            canvas.add(
                Layer.LABELS, Text(room.x + (bar - 0.5) * step, foot + 9, name, SMALL, muted)
            )
        builder.page.write(
            "spectrum, by carriers" if room.width > 110 else "carriers",
            room._replace(y=foot + 16, height=14),
            muted,
            SMALL,
        )

    def hotspots(self, builder: SceneBuilder, words: list[str]) -> Iterator[Hotspot]:
        """A row is in panel 0, and a block of the spectrum in panel 1."""
        blocks = self._blocks if self.has_spectrum(builder) else None
        for site, index in enumerate(self._sites.events.tolist()):
            block = blocks and (blocks[site].turned if builder.turns else blocks[site])
            for number, region in enumerate((self.row(site), block)):
                if region:
                    yield Hotspot((Part.SITE, number, index), region, words[site], index + 1)
