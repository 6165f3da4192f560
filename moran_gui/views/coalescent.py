"""The coalescent: a sample's lineages merge going up, and its mutations fall on the tree."""

from dataclasses import replace
from typing import Any

import numpy as np

from moran_engine import MoranError
from moran_engine.compiled import count_below
from moran_engine.events import BENEFICIAL
from moran_engine.lineages import MOVES, Haplotypes, descendants

from ..diagram.arrows import mark_style
from ..diagram.axis import TimeAxis
from ..diagram.builder import SceneBuilder
from ..diagram.coalescent_drawing import MOST_MARKS, draw_tree, light_events, light_mutation
from ..diagram.coalescent_tree import Coalescent, TreePanel, UntanglingTree
from ..diagram.details import Detail
from ..diagram.fact import Fact
from ..diagram.haplotypes import SiteTable, take_table_room
from ..diagram.legend import Entry, mark_entries, state_entries
from ..diagram.line_count import draw_line_count
from ..diagram.marks import MARK_RADIUS
from ..diagram.options import END, Option
from ..diagram.panel import Panel
from ..diagram.picture import Picture
from ..diagram.playback_path import PlaybackPath
from ..diagram.pointer import Hit, Part
from ..diagram.request import PictureRequest
from ..scene.markup import counted, listed, number
from ..scene.shapes import Rect
from ..scene.timed import Hotspot, Side
from .declarations import Button, Change, Command, Flag, Situation, Slide, Tick
from .graph_playback import GraphEvents, UpAndDown, flows_down
from .sampling import SAMPLE, SAMPLE_FLAG, SamplingView
from .untangling import LAYOUT_FLAG, UNTANGLED, counts_lines, eased, layout_value, slide_towards

_MOST_SAMPLED_WHOLE, _USUAL_SAMPLE = 40, 20
# The tangled paths stay for a moment, to be seen before they move.
_TANGLED_SECONDS = 0.7
_SECONDS_PER_STOP = 1.0


def _is_untangled(request: PictureRequest) -> bool:
    return request.options[UNTANGLED] is not False


def _toggle_untangled(situation: Situation) -> Change:
    options = situation.request.options
    return Change(options.with_value(UNTANGLED, False if options[UNTANGLED] is not False else None))


class _TreePath(UpAndDown):
    stays_whole = True

    @property
    def pace(self) -> float:
        """Few of a run's events touch the tree, so it goes by at the pace of those."""
        return max(super().pace, self.length / (4 + _SECONDS_PER_STOP * len(self.notable)))


class CoalescentView(SamplingView):
    name = "coalescent"
    title = "Coalescent"
    tip = "With neutral alleles: a sample's tree, its mutations and its haplotypes"
    breadth = 1.3
    details = (Detail.LINE_COUNT, Detail.HAPLOTYPES, Detail.SPECTRUM)
    tick_words = "At each small tick two lineages meet. At the large one, playback turns round."
    needs_alleles = True
    about_mutation = True
    shows_future = True
    fixed_layers = ("even", "unused", "merged", "gather")
    options: tuple[Option[Any], ...] = (SAMPLE, UNTANGLED)
    flags: tuple[Flag, ...] = (SAMPLE_FLAG, LAYOUT_FLAG)
    commands = (
        Command(
            "untangle_tree",
            "Untangle the coalescent",
            _toggle_untangled,
            ("Shift+C",),
            "untangle",
            "Untangle",
            checked=_is_untangled,
        ),
    )
    side_charts = ("spectrum", "mergers")

    def __init__(self) -> None:
        self.controls = (self.sample_field(), Button("untangle_tree"), Button("export_tree"))
        self.facts = {"site_count": self._site_count, "sites_with": self._sites_with}

    def _sites(self, request: PictureRequest) -> Haplotypes:
        if not request.run.model.has_alleles:
            raise MoranError("this step's model has no alleles")
        return self._coalescent(request).sites

    def _site_count(self, request: PictureRequest, _: int) -> Fact:
        return Fact("number", len(self._sites(request).events))

    def _sites_with(self, request: PictureRequest, carriers: int) -> Fact:
        counts = self._sites(request).carrier_counts
        return Fact("number", int(np.count_nonzero(counts == carriers)))

    def axis(self, request: PictureRequest) -> TimeAxis:
        """A branch is as long as it lasts, unless a lesson numbers the events in place of times."""
        even = request.options.even and not request.shows(Detail.TIMES)
        return request.cache.axis(even, request.options.unused)

    def sample(self, request: PictureRequest) -> tuple[int, ...]:
        size = request.run.size
        count = size if size <= _MOST_SAMPLED_WHOLE else _USUAL_SAMPLE
        return request.options[SAMPLE] or tuple(size * n // count for n in range(1, count + 1))

    def flag_values(self, request: PictureRequest) -> dict[str, object]:
        return super().flag_values(request) | layout_value(request)

    def _coalescent(self, request: PictureRequest) -> Coalescent:
        sample = self.sample(request)
        return request.cache.keep("coalescent", sample, lambda: Coalescent.of(request.run, sample))

    def click(self, situation: Situation, hit: Hit, extend: bool) -> Change | None:
        """A click on a line or a leaf adds it to the sample, or takes it out."""
        return super().click(situation, hit, True) if hit.position else None

    def opened(self, situation: Situation) -> Change | None:
        return None if situation.playing else Change(cursor=END)

    def animate(self, request: PictureRequest, tick: Tick) -> Slide:
        goal = float(_is_untangled(request))
        # A lesson's step, which holds details back, opens just as it was set.
        unveils = not (tick.reduced_motion or request.options.hidden or tick.slide)
        if unveils and tick.since_start < _TANGLED_SECONDS:
            return Slide(0.0, moving=bool(goal))
        return slide_towards(goal, tick)

    def playback_path(self, request: PictureRequest) -> PlaybackPath:
        coalescent, axis = self._coalescent(request), self.axis(request)
        forks = coalescent.layout.fork_arrows[::-1]
        stops = np.union1d(forks, coalescent.sites.events)
        events = GraphEvents(stops, stops, forks)
        return _TreePath(axis, events, len(request.run.events) + 1.0)

    def _tree(self, request: PictureRequest, panel: Panel) -> UntanglingTree:
        part = 1.0 if isinstance(panel, TreePanel) else self._part(request)
        return UntanglingTree(self._coalescent(request), panel, part)

    def _part(self, request: PictureRequest) -> float:
        return float(_is_untangled(request)) if request.slide is None else eased(request.slide)

    def _entries(self, request: PictureRequest) -> list[Entry]:
        """Both ways have room for all of them, so that the tree stays where it is."""
        style, row = request.style, "column" if request.options.time_right else "row"
        return [
            Entry("the sample's lineages", style.medium(style.muted), "up"),
            *(one._replace(key="down") for one in state_entries(request)),
            *mark_entries(request),
            Entry("common ancestor", mark_style(BENEFICIAL, style), "ring"),
            Entry(f"each {row}: one mutation and its carriers", None, "sites"),
            Entry("table: the commonest mutations", None, "some sites"),
        ]

    def _panel(self, builder: SceneBuilder, rect: Rect, leaves: tuple[int, ...]) -> Panel:
        def kind(*arguments: Any) -> Panel:
            tangled = Panel(*arguments)
            # Among arrows that can't be told apart there is no path to follow.
            whole = tangled.mapped or not tangled.shows_all_lines
            if whole or self._part(builder.request) == 1:
                return replace(TreePanel(*arguments), leaves=leaves)
            return tangled

        return builder.panel(rect, may_gather=False, kind=kind)

    def compose(self, request: PictureRequest) -> SceneBuilder:
        coalescent, down = self._coalescent(request), flows_down(request.cursor)
        builder = SceneBuilder(request, self.axis(request), self._entries(request))
        builder.draws_future = True
        builder.list_in_legend("down" if down else "up")
        if down and coalescent.layout.tree.common_ancestor and len(coalescent.sites.sample) > 1:
            builder.list_in_legend("ring")
        along, leaves = take_table_room(builder, coalescent), len(coalescent.sites.sample)
        beside = counts_lines(builder) or bool(along and request.shows(Detail.SPECTRUM))
        left, right = builder.columns([1, 0.3 * beside], 4, leaves)
        panel = self._panel(builder, left, coalescent.leaf_positions)
        tree = self._tree(request, panel)
        draw_tree(builder, tree, down)
        if right.width and counts_lines(builder):
            side, bottom = Side.WHOLE if down else Side.FUTURE, panel.y(panel.axis.extent)
            draw_line_count(builder, panel, right, coalescent.trace, bottom, side, "lineages")
        table = SiteTable(tree, along, right) if along and down else None
        if table:
            table.draw(builder)
        if down and not request.for_print:
            self._add_hotspots(builder, tree, table)
        return builder

    def _add_hotspots(
        self, builder: SceneBuilder, tree: UntanglingTree, table: SiteTable | None
    ) -> None:
        request, events = builder.request, tree.coalescent.sites.events.tolist()
        if len(events) > MOST_MARKS:
            return
        words = [self._about_mark(request, index) if request.with_words else "" for index in events]
        reach = MARK_RADIUS + 3
        places = np.array([tree.mark_place(index) for index in events]).reshape(-1, 2)
        for index, says, (x, y) in zip(events, words, places.tolist(), strict=True):
            # Marks that overlap share the room between them.
            gaps = places[abs(places[:, 0] - x) < reach, 1] - y
            above, below = (np.min(side[side > 0] / 2, initial=reach) for side in (-gaps, gaps))
            region = Rect(x - reach, y - float(above), 2 * reach, float(above + below))
            builder.scene.hotspots.append(
                Hotspot((Part.MUTATION, 0, index), region, says, index + 1)
            )
        builder.scene.hotspots += table.hotspots(builder, words) if table else ()

    def _pointed_site(self, request: PictureRequest) -> int | None:
        """The index of the mark that is pointed at or selected, if it makes a site."""
        index = request.pointed_arrow
        shown = index is not None and index < request.count and flows_down(request.cursor)
        return index if shown and index in self._coalescent(request).sites.events else None

    def pointed_in_chart(self, request: PictureRequest, chart: str) -> float | None:
        """The chart is of the whole population, so carriers outside the sample count too."""
        if chart != "spectrum" or (index := self._pointed_site(request)) is None:
            return None
        run = request.run
        family = request.cache.keep(
            "carriers", index, lambda: descendants(run, int(run.events.head[index]), index + 1)
        )
        return float(family.lines.state(len(run.events)).sum())

    def highlight(self, picture: Picture) -> None:
        request, panel = picture.request, picture.panels[0]
        tree = self._tree(request, panel)
        if (index := self._pointed_site(request)) is not None:
            light_mutation(picture, tree, index)
        elif tree.part == 0:
            super().highlight(picture)
        elif request.lit:
            light_events(picture, tree, request.lit.arrows)

    def summary(self, request: PictureRequest) -> str:
        words = request.directions
        return (
            f"Going {words.backwards}, the sample's lineages merge until one is left. Going "
            f"{words.forwards}, each mutation on that tree is inherited by all the leaves below it."
        )

    def hint(self, request: PictureRequest) -> str:
        return "Point at a mutation to see its carriers."

    def _about_mark(self, request: PictureRequest, index: int) -> str:
        coalescent = self._coalescent(request)
        carriers = coalescent.layout.positions_under(coalescent.node_of_mark[index])
        allele = request.run.state_on(int(request.run.events.head[index]), index + 1)
        carry = "carry" if len(carriers) > 1 else "carries"
        return (
            f"Mutation {allele}: {len(carriers):,} of the {len(coalescent.sites.sample):,} sampled "
            f"{carry} it. They are on position {listed(carriers)}."
        )

    def _about_event(self, request: PictureRequest, index: int, down: bool) -> str:
        coalescent, run = self._coalescent(request), request.run
        _, tail, head, _ = run.events[index]
        if index in coalescent.node_of_mark:
            return self._about_mark(request, index)
        if coalescent.trace.events[index] == MOVES:
            return f"A lineage moves from position {head} to its parent's, {tail}."
        if not coalescent.trace.events[index]:
            return "This event is on none of the sample's lineages, so it plays no part."
        count = coalescent.lineages_below(index)
        if down:
            return f"A lineage splits, which makes {count}."
        ago = number(run.duration - float(run.events.time[index]))
        when = f" That was ${ago}$ generations ago." if request.shows(Detail.TIMES) else ""
        return f"Two lineages merge, which leaves {count - 1}.{when}"

    def _at_top(self, request: PictureRequest) -> str:
        tree = self._coalescent(request).layout.tree
        if (common := tree.common_ancestor) is None:
            return f"The run doesn't reach back to a common ancestor: {len(tree.roots)} are left."
        if not request.shows(Detail.TIMES):
            return "The lineages have merged into one: the sample's common ancestor."
        ago = number(request.run.duration - common.time)
        return f"The sample's common ancestor lived ${ago}$ generations ago."

    def conclusion(self, request: PictureRequest) -> str:
        sites = self._coalescent(request).sites
        alleles = len({request.run.final[position - 1] for position in sites.sample})
        return (
            f"The sample of {len(sites.sample):,} has {counted(alleles, 'allele')}, and varies at "
            f"{counted(len(sites.events), 'site')}. {self._at_top(request)}"
        )

    def sentence(self, request: PictureRequest) -> str:
        coalescent, down = self._coalescent(request), flows_down(request.cursor)
        if down and request.cursor.moment > len(request.run.events):
            return self.conclusion(request)
        stops = self.playback_path(request).notable if down else coalescent.layout.fork_arrows[::-1]
        passed = count_below(stops, request.count)
        if request.cursor.moment == 0 or (down and not passed):
            return self._at_top(request)
        if not down and passed == len(stops):
            lineages = counted(len(coalescent.sites.sample), "lineage")
            return f"The sample starts as {lineages}. When do they meet?"
        return self._about_event(request, int(stops[passed - 1 if down else passed]), down)

    def explain(self, request: PictureRequest, hit: Hit) -> str:
        if hit.position and hit.part != Part.ARROW:
            way = "take it out of" if hit.position in self.sample(request) else "add it to"
            return f"Position {hit.position}. Click to {way} the sample."
        return self._about_event(request, hit.item, flows_down(request.cursor))
