"""Every chart's series, hover texts and CSV, against the plain simulator and the exact laws."""

import math
import re
from bisect import bisect_right
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import exact_laws
import numpy as np
import oracle
import pytest
from charting import NAMES, all_of, figure_of, only, table_of
from exact_laws import interval, laws_for

from moran_engine import Labelled, Lookdown, Reduced, TwoType, simulate
from moran_gui.charts import CHARTS
from moran_gui.charts.statistics import About

pytestmark = pytest.mark.usefixtures("qapp")
SEED, WATCHED = 11, 4


class Batch(NamedTuple):
    model: object
    runs: int
    log: bool = False

    @property
    def typed(self):
        return self.model.name != "labelled"

    @property
    def k(self):
        """The A's at the start, or None with labels."""
        return oracle.first_state(self.model, SEED, 0).count("A") if self.typed else None

    @property
    def laws(self):
        return laws_for(self.model.size, self.model.selection)

    @property
    def outcomes(self):
        return [oracle.outcome(self.model, SEED, run) for run in range(self.runs)]

    @property
    def watched(self):
        return self.outcomes[WATCHED]

    @property
    def run(self):
        return simulate(self.model, SEED, WATCHED)

    def wins(self, k):
        """Run by run, whether A fixes from k."""
        return [one.winner == "A" if self.typed else one.winner <= k for one in self.outcomes]

    def figure(self, name, **sliders):
        return figure_of(name, self.run, self.runs, self.log, **sliders)

    def chart(self, name, folder):
        return self.figure(name), table_of(name, self.run, self.runs, folder, self.log)


LABELLED = {
    "small": Batch(Labelled(6, 0.6), 300),
    "log": Batch(Labelled(6, 0.6), 300, log=True),
    "neutral": Batch(Labelled(5, 0), 100),
    "many labels fix": Batch(Labelled(51, 0.05), 80),
    "many targets": Batch(Labelled(150, 1), 40),
}
TYPED = {
    "two-type": Batch(TwoType(7, 0.3, k=2), 200),
    "reduced": Batch(Reduced(6, 0.5, types="BABBAB"), 200),
    "lookdown": Batch(Lookdown(6, 0.4, k=2), 200),
    "large two-type": Batch(TwoType(60, 0.05, k=20), 50),
}


def over(batches):
    return pytest.mark.parametrize("batch", batches.values(), ids=map(str, batches))


labelled, typed, every = over(LABELLED), over(TYPED), over(LABELLED | TYPED)


def same(found, wanted, floor=1e-300):
    """Equal to a relative 1e-9, however small."""
    wanted = np.array(list(wanted), float)
    np.testing.assert_allclose(np.array(found, float), wanted, 1e-9, floor, strict=True)


def says(text, *wanted, digits=4, floor=1e-15):
    """The text holds just these numbers, in order: whole ones exactly, others to `digits`."""
    text = re.sub(r"×10\^\{(.*?)\}", r"e\1", text.replace("95%", "")).replace("−", "-")
    found = re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?", text)
    assert [float(number.replace(",", "")) for number in found] == [
        one if isinstance(one, int) else pytest.approx(float(one), 5.01 * 10.0**-digits, floor)
        for one in wanted
    ], text


def hover(plot, x, y=0.5):
    return plot.region_at(
        math.log10(x) if plot.x.log else x, math.log10(y) if plot.y.log else y
    ).text


def middles(bars):
    return (bars.left + bars.right) / 2


def marked(plot):
    return [marker.x for marker in all_of(plot, "Marker")]


def estimate(count, runs):
    """The numbers that a hover text gives for a count."""
    return count, runs, count / runs, *interval(count, runs)


def check_columns(table, counts, runs):
    assert table["count"] == counts
    _, totals, shares, lows, highs = zip(*map(estimate, counts, runs), strict=True)
    assert table.get("runs", list(totals)) == list(totals)
    same(table["estimate"], shares)
    same(table["low_95"], lows)
    same(table["high_95"], highs)


def check_bars(plot, table, places, names, counts, runs, exact, beside=None, floor=1e-300):
    """Bars with whiskers and exact dots. `names` are the numbers that open each hover text."""
    check_columns(table, counts, [runs] * len(counts))
    same(table["exact"], exact, floor)
    bars, whiskers, dots = (
        all_of(plot, "Bars")[0],
        only(plot, "Whiskers", "95%"),
        only(plot, "Dots"),
    )
    same(bars.top, table["estimate"])
    assert not bars.bottom.any()
    same(whiskers.low, table["low_95"])
    same(whiskers.high, table["high_95"])
    same(whiskers.x, middles(bars))
    if beside is None:
        same(middles(bars), places, 1e-12)
    else:
        second = all_of(plot, "Bars")[1]
        same(second.top, beside)
        same(bars.right, places)
        same(second.left, places)
    on_axis = np.array(table["exact"]) >= plot.y.low
    same(dots.x, np.array(places)[on_axis])
    same(dots.y, np.array(exact)[on_axis], floor)
    assert max(*table["estimate"], *table["exact"]) <= plot.y.high
    for bar, place in enumerate(places):
        numbers = *names[bar], *estimate(counts[bar], runs), float(exact[bar])
        if beside is not None:
            numbers += (beside[bar],)
        says(hover(plot, place), *numbers, floor=floor)
    for marker in all_of(plot, "Marker"):
        bar = list(places).index(pytest.approx(marker.x))
        same([marker.y], [max(counts[bar] / runs, exact[bar])], floor)


def check_remark(text, counts, runs, exact):
    gap = max(abs(count / runs - float(one)) for count, one in zip(counts, exact, strict=True))
    says(text.partition(", in keeping")[0], runs, gap, digits=2)
    assert "in keeping with the exact law" in text


def groups_of(table, law):
    """The values in each bar. They follow on from each other, and leave out next to nothing."""
    groups = [range(int(a), int(b) + 1) for a, b in zip(table["from"], table["to"], strict=True)]
    assert all(first.stop == second.start for first, second in pairwise(groups))
    assert sum(summed(law, groups)) > 0.999
    assert len(groups) <= 40
    return groups


def summed(values, groups):
    return [sum(values[value] for value in group) for group in groups]


def name_of(group):
    return sorted({group[0], group[-1]})


def check_histogram(plot, table, values, law, watched, beside=None):
    """Return the groups and their counts. `beside` gives the shares of a second set of bars."""
    groups = groups_of(table, law)
    counts, places = summed(Counter(values), groups), [np.mean(group) for group in groups]
    assert sum(counts) == len(values)
    names, exact = list(map(name_of, groups)), summed(law, groups)
    check_bars(
        plot, table, places, names, counts, len(values), exact, beside and summed(beside, groups)
    )
    assert marked(plot) == [np.mean(group) for group in groups if watched in group]
    return groups, counts


def test_every_chart_of_fixation_has_a_test_here():
    elsewhere = (About.MUTATION, About.TYPES, About.ALLELES)
    names = [name for name in NAMES if CHARTS[name].about not in elsewhere]
    assert {f"test_{name.replace('-', '_')}" for name in names} <= set(globals())


@pytest.mark.parametrize(
    ("name", "batch"),
    [
        ("ancestor", "many labels fix"),
        ("selective-count", "many targets"),
        ("line-count", "many targets"),
        ("construction", "many targets"),
    ],
)
def test_the_large_batches_do_group_their_bars(name, batch):
    table = LABELLED[batch].figure(name).table
    assert max(table["to"] - table["from"]) >= 1


@labelled
def test_ancestor(batch, tmp_path):
    figure, table = batch.chart("ancestor", tmp_path)
    values, law = [one.winner for one in batch.outcomes], batch.laws.ancestor
    groups, counts = check_histogram(figure.plots[0], table, values, law, batch.watched.winner)
    check_remark(figure.remark, counts, batch.runs, summed(law, groups))


@typed
def test_ancestor_with_types(batch, tmp_path):
    figure, table = batch.chart("ancestor", tmp_path)
    plot, chance, wins = figure.plots[0], batch.laws.fixation[batch.k], sum(batch.wins(batch.k))
    place = {name: x for x, name in plot.x.names}
    places, counts, exact = (
        [place["A"], place["B"]],
        [wins, batch.runs - wins],
        [chance, 1 - chance],
    )
    assert table["winner"] == ["A", "B"]
    check_bars(plot, table, places, [(), ()], counts, batch.runs, exact)
    check_remark(figure.remark, counts, batch.runs, exact)
    assert [hover(plot, x)[:6] for x in places] == ["A wins", "B wins"]
    assert marked(plot) == [place[batch.watched.winner]]


@labelled
def test_selective_count(batch, tmp_path):
    figure, table = batch.chart("selective-count", tmp_path)
    values, law = [len(one.targets) for one in batch.outcomes], batch.laws.count
    groups, counts = check_histogram(figure.plots[0], table, values, law, values[WATCHED])
    check_remark(figure.remark, counts, batch.runs, summed(law, groups))


def check_sampled(plot, table, values, counts, runs, law, watched):
    """Bars at evenly spaced values. A marker stands on the bar nearest to what it marks."""
    (step,) = set(np.diff(values))
    exact = [law[value] for value in values]
    check_bars(plot, table, values, [[value] for value in values], counts, runs, exact)
    on_axis = [value for value in watched[:40] if value <= values[-1] + step / 2]
    assert marked(plot) == pytest.approx(on_axis, abs=step / 2)


@labelled
def test_coefficients(batch, tmp_path):
    figure, table = batch.chart("coefficients", tmp_path)
    values, law = list(map(int, table["n"])), batch.laws.coefficients
    counts = [sum(len(one.targets) >= n for one in batch.outcomes) for n in values]
    assert values[0] == 0
    assert law.get(values[-1] + values[1], 0) < 1e-3
    watched = [len(batch.watched.targets)]
    check_sampled(figure.plots[0], table, values, counts, batch.runs, law, watched)


@labelled
def test_targets(batch, tmp_path):
    figure, table = batch.chart("targets", tmp_path)
    values, law = list(map(int, table["position"])), batch.laws.targets
    assert values == list(range(1, batch.model.size + 1, math.ceil(batch.model.size / 40)))
    counts = [sum(j in one.targets for one in batch.outcomes) for j in values]
    check_sampled(figure.plots[0], table, values, counts, batch.runs, law, batch.watched.targets)


def check_given(batch, figure, table):
    plot = figure.plots[0]
    given = int(re.search(r"Y = (\d+)", plot.x.label)[1])
    values = [one.winner for one in batch.outcomes if len(one.targets) == given]
    law = batch.laws.ancestor_given(given)
    if values:
        watched = batch.watched.winner if len(batch.watched.targets) == given else None
        check_histogram(plot, table, values, law, watched)
    else:
        assert figure.remark.startswith("No run with")
        assert not any(table["count"])
        same(only(plot, "Dots").y, summed(law, groups_of(table, law)))
        same(table["exact"], only(plot, "Dots").y)
    return given


@labelled
def test_ancestor_given(batch, tmp_path):
    check_given(batch, *batch.chart("ancestor-given", tmp_path))
    for given in (0, len(batch.watched.targets)):
        figure = batch.figure("ancestor-given", given=given)
        table = {name: list(column) for name, column in figure.table.items()}
        assert check_given(batch, figure, table) == given


def darkness(colour):
    return 255 - int(colour[5:7], 16)


@labelled
def test_joint(batch, tmp_path):
    figure, table = batch.chart("joint", tmp_path)
    plot, laws, runs = figure.plots[0], batch.laws, batch.runs
    bounds = np.array([table[name] for name in ("I_from", "I_to", "Y_from", "Y_to")], int).T
    cells = [(range(a, b + 1), range(c, d + 1)) for a, b, c, d in bounds.tolist()]
    seen = Counter((one.winner, len(one.targets)) for one in batch.outcomes)
    counts = [sum(seen[i, n] for i in across for n in up) for across, up in cells]
    exact = [sum(laws.joint(i, n) for i in across for n in up) for across, up in cells]
    assert sum(counts) == runs
    assert 0.999 < sum(exact) <= 1
    check_columns(table, counts, [runs] * len(cells))
    same(table["exact"], exact)
    bars, dots = only(plot, "Bars"), only(plot, "Dots")
    same(np.transpose([bars.left, bars.right, bars.bottom, bars.top]), bounds + [-0.5, 0.5] * 2)
    centres = [(np.mean(across), np.mean(up)) for across, up in cells]
    same(np.transpose([dots.x, dots.y]), centres)
    full = darkness(dots.colours[int(np.argmax(exact))])
    for colours, values in ((bars.colours, table["estimate"]), (dots.colours, table["exact"])):
        parts = np.clip(np.array(values) / float(max(exact)), 1e-8, 1)
        shades = 1 + np.log10(parts) / 8 if batch.log else np.sqrt(parts)
        assert [darkness(colour) / full for colour in colours] == pytest.approx(shades, abs=0.01)
    for (across, up), centre, count, chance in zip(cells, centres, counts, exact, strict=True):
        says(hover(plot, *centre), *name_of(across), *name_of(up), *estimate(count, runs), chance)
    marker = only(plot, "Marker")
    assert (marker.x, marker.y) == (batch.watched.winner, len(batch.watched.targets))
    check_remark(figure.remark, counts, runs, exact)
    says(figure.remark.partition("Full colour")[2], max(exact), digits=2)


@over({size: Batch(Labelled(size, 0.7), 400) for size in (1, 3, 5)})
def test_outcomes(batch, tmp_path):
    figure, table = batch.chart("outcomes", tmp_path)
    size, plot = batch.model.size, figure.plots[0]
    sets = [tuple(map(int, re.findall(r"\d", name))) for _, name in plot.x.names]
    assert len(set(sets)) == 2**size - 1
    seen = Counter((one.winner, *one.targets) for one in batch.outcomes)
    check_columns(table, [seen[one] for one in sets], [batch.runs] * len(sets))
    chances = [0.7 ** (len(one) - 1) for one in sets]
    same(table["exact"], [chance / sum(chances) for chance in chances])
    watched = sets.index((batch.watched.winner, *batch.watched.targets))
    same(marked(plot), [plot.x.names[watched][0]])


@every
def test_fixation(batch, tmp_path):
    figure, table = batch.chart("fixation", tmp_path)
    plot, law, size, runs = figure.plots[0], batch.laws.fixation, batch.model.size, batch.runs
    dots = only(plot, "Dots", "exact")
    assert (dots.x[0], dots.x[-1], len(set(dots.x))) == (0, size, min(size + 1, 26))
    same(dots.y, [law[k] for k in dots.x])
    starts = [batch.k] if batch.typed else dots.x.tolist()
    counts, exact = [sum(batch.wins(k)) for k in starts], [law[k] for k in starts]
    assert table["k"] == starts
    check_columns(table, counts, [runs] * len(starts))
    same(table["exact"], exact)
    simulated, whiskers = only(plot, "Dots", "simulated"), only(plot, "Whiskers")
    same([simulated.x, simulated.y], [starts, table["estimate"]])
    same([whiskers.x, whiskers.low, whiskers.high], [starts, table["low_95"], table["high_95"]])
    neutral, kimura = only(plot, "Line", "no selection"), only(plot, "Line", "Kimura's limit")
    assert (neutral.x[0], neutral.x[-1], kimura.x[0], kimura.x[-1]) == (0, size, 0, size)
    same(neutral.y, neutral.x / size)
    sigma = size * batch.model.selection
    same(kimura.y, [exact_laws.limit_fixation(sigma, k / size) for k in kimura.x])
    for k in dots.x.tolist():
        counted = estimate(sum(batch.wins(k)), runs) if k in starts else ()
        # Beside the one k that a model of types counts, that k's text wins.
        if k in starts or abs(k - batch.k) > size / 50:
            says(hover(plot, k), k, *counted, law[k])
    marker, place = only(plot, "Marker"), batch.k or batch.watched.winner
    same([marker.x, marker.y], [place, law[place]])
    check_remark(figure.remark, counts, runs, exact)


def check_convergence(batch, figure, table):
    plot = figure.plots[0]
    k = int(re.search(r"\d+", plot.y.label)[0])
    totals, wins, exact = list(map(int, table["runs"])), batch.wins(k), batch.laws.fixation[k]
    assert (totals[:3], totals[-1], totals) == ([1, 2, 3], batch.runs, sorted(set(totals)))
    counts = [sum(wins[:total]) for total in totals]
    check_columns(table, counts, totals)
    line, band = only(plot, "Line", "estimate"), only(plot, "Band")
    same([line.x, line.y], [totals, table["estimate"]])
    same([band.x, band.low, band.high], [totals, table["low_95"], table["high_95"]])
    same(only(plot, "Line", "exact").y, [exact, exact])
    for count, total in zip(counts, totals, strict=True):
        says(hover(plot, total + 0.5), *estimate(count, total), exact)
    marker = only(plot, "Marker")
    same([marker.x, marker.y], [WATCHED + 1, np.mean(wins[: WATCHED + 1])])
    check_remark(figure.remark, counts[-1:], batch.runs, [exact])
    return k


@every
def test_convergence(batch, tmp_path):
    usual = check_convergence(batch, *batch.chart("convergence", tmp_path))
    assert usual == (batch.k or max(1, batch.model.size // 4))
    figure = batch.figure("convergence", k=3)
    table = {name: list(column) for name, column in figure.table.items()}
    assert check_convergence(batch, figure, table) == (batch.k or 3)


@every
def test_time(batch, tmp_path):
    figure, table = batch.chart("time", tmp_path)
    plot, starts, runs = figure.plots[0], table["from"], batch.runs
    # The plain simulator has no clock. It says which arrow fixes, and the single run says when.
    times = [
        simulate(batch.model, SEED, run).arrows[one.arrows - 1].time
        for run, one in enumerate(batch.outcomes)
    ]
    width = starts[1]
    same(starts, width * np.arange(41))
    assert table["to"] == [*starts[1:], math.inf]
    bins = [bisect_right(starts, time) - 1 for time in times]
    counts = [bins.count(index) for index in range(41)]
    exact = np.diff(batch.laws.fixed_by(batch.k, starts), append=1)
    places, names = np.add(starts, width / 2), [*pairwise(starts), starts[-1:]]
    # Both sides take differences of a distribution function, so tiny bins have no digits.
    check_bars(plot, table, places, names, counts, runs, exact, floor=1e-10)
    same(marked(plot), [places[bins[WATCHED]]])
    mean = batch.laws.mean_time(batch.k)
    same(only(plot, "Line", "exact mean").x, [mean, mean])
    check_remark(figure.remark, counts, runs, exact)
    simulated, error, told = re.search("Mean(.*)±(.*)Exact mean(.*)", figure.remark).groups()
    says(simulated + told, np.mean(times), mean)
    says(error, 1.96 * np.std(times, ddof=1) / math.sqrt(runs), digits=2)


def rows_about(table, quantity):
    wanted = [one == quantity for one in table["quantity"]]
    return {name: np.array(column)[wanted].tolist() for name, column in table.items()}


@labelled
def test_construction(batch, tmp_path):
    figure, whole = batch.chart("construction", tmp_path)
    laws, runs, all_counts, all_exact = batch.laws, batch.runs, [], []
    built = [oracle.constructed(laws.size, laws.count.values(), SEED, run) for run in range(runs)]
    parts = (
        ("ancestor", laws.ancestor, lambda one: one.winner),
        ("selective_count", laws.count, lambda one: len(one.targets)),
    )
    for plot, (quantity, law, value_of) in zip(figure.plots, parts, strict=True):
        table, values = rows_about(whole, quantity), list(map(value_of, batch.outcomes))
        seen = Counter(map(value_of, built))
        shares = {value: seen[value] / runs for value in law}
        groups, _ = check_histogram(plot, table, values, law, values[WATCHED], shares)
        counts, whiskers = summed(seen, groups), only(plot, "Whiskers", "")
        assert sum(counts) == runs
        same(table["Algorithm_1"], summed(shares, groups))
        same(whiskers.x, middles(only(plot, "Bars", "by draws")))
        same(np.transpose([whiskers.low, whiskers.high]), [interval(n, runs) for n in counts])
        all_counts += counts
        all_exact += summed(law, groups)
    check_remark(figure.remark, all_counts, runs, all_exact)


@labelled
def test_line_count(batch, tmp_path):
    figure, table = batch.chart("line-count", tmp_path)
    size, selection = batch.model.size, batch.model.selection
    arrows = batch.runs * max(200, size**2 // 50)
    durations = oracle.graph_durations(size, selection, SEED, arrows)
    shares = {lines: time / sum(durations) for lines, time in enumerate(durations, 1)}
    law = {n + 1: chance for n, chance in batch.laws.count.items()}
    values = [len(one.targets) + 1 for one in batch.outcomes]
    groups, counts = check_histogram(figure.plots[0], table, values, law, values[WATCHED], shares)
    same(table["graph"], summed(shares, groups))
    check_remark(figure.remark, counts, batch.runs, summed(law, groups))
    time, gap = figure.remark.partition("The graph")[2].split(":")
    says(time, sum(durations), digits=3)
    says(gap, max(abs(shares[lines] - law[lines]) for lines in law), digits=2)


def check_series(batch, figure, terms, chosen):
    (stacked, factors), laws = figure.plots, batch.laws
    dots, layers = only(stacked, "Dots"), all_of(stacked, "Bars")
    starts = dots.x.tolist()
    assert (starts[0], starts[-1], len(set(starts))) == (0, laws.size, min(laws.size + 1, 21))
    same(dots.y, [laws.fixation[k] for k in starts])
    assert len(layers) == min(terms, 12)
    below = [0] * len(starts)
    for n, bars in enumerate(layers):
        held = range(n, terms if bars is layers[-1] else n + 1)
        heights = [sum(laws.term(k, one) for one in held) for k in starts]
        above = [low + height for low, height in zip(below, heights, strict=True)]
        same([middles(bars), bars.bottom, bars.top], [starts, below, above], 1e-12)
        for k, low, height in zip(starts, below, heights, strict=True):
            if height > 1e-9:
                text = hover(stacked, k, float(low + height / 2))
                says(text, k, *name_of(held), height, n, laws.coefficients[n])
        below = above
    bars, line, dots = (only(factors, kind) for kind in ("Bars", "Line", "Dots"))
    steps = range(len(dots.x))
    same([middles(bars), line.x, dots.x], [steps] * 3, 1e-12)
    same(bars.top, [laws.term(chosen, n) for n in steps])
    same(line.y, [laws.entry(chosen, n) for n in steps])
    same(dots.y, [laws.coefficients[n] for n in steps])
    for n in steps:
        numbers = laws.coefficients[n], 1, chosen, laws.entry(chosen, n), laws.term(chosen, n)
        says(hover(factors, n), n, n, *numbers)
    total = sum(laws.term(chosen, n) for n in range(terms))
    says(figure.remark, terms, total, chosen, laws.fixation[chosen], digits=5)
    return starts


@every
def test_series(batch, tmp_path):
    figure, table = batch.chart("series", tmp_path)
    laws = batch.laws
    starts = check_series(batch, figure, 3, batch.k or max(1, laws.size // 4))
    assert (list(table), table["k"]) == (["k", "exact", "term_0", "term_1", "term_2"], starts)
    same(table["exact"], [laws.fixation[k] for k in starts])
    for n in range(3):
        same(table[f"term_{n}"], [laws.term(k, n) for k in starts])
    terms = min(laws.size, 14)
    check_series(batch, batch.figure("series", terms=terms, k=3), terms, batch.k or 3)


def check_limit(figure, size, sigma):
    """Return the k that are shown."""
    curve, count, place, _ = figure.plots
    laws, name = laws_for(size, sigma / size), f"$N = {size}$"
    limit = {k: exact_laws.limit_fixation(sigma, k / size) for k in range(size + 1)}
    dots, line = only(curve, "Dots", name), only(curve, "Line", "limit")
    starts = np.rint(dots.x * size).astype(int).tolist()
    assert (starts[0], starts[-1], line.x[0], line.x[-1]) == (0, size, 0, 1)
    same([dots.x * size, dots.y], [starts, [laws.fixation[k] for k in starts]])
    same(line.y, [exact_laws.limit_fixation(sigma, x) for x in line.x])
    for k in starts:
        says(hover(curve, k / size), k, laws.fixation[k], limit[k], digits=5)
    says(curve.title, max(abs(laws.fixation[k] - limit[k]) for k in limit), digits=2)

    bars, dots = only(count, "Bars", name), only(count, "Dots", "limit")
    poisson = [exact_laws.limit_count(sigma, n) for n in range(2 * size + 50)]
    finite = [laws.count.get(n, 0) for n in range(len(poisson))]
    groups = [
        range(round(region.left + 0.5), round(region.right + 0.5)) for region in count.regions
    ]
    assert sum(summed(finite, groups)) > 0.999
    same([middles(bars), dots.x], [list(map(np.mean, groups))] * 2, 1e-12)
    same([bars.top, dots.y], [summed(finite, groups), summed(poisson, groups)])
    for group, x, ours, theirs in zip(groups, dots.x, bars.top, dots.y, strict=True):
        says(hover(count, x), *name_of(group), ours, theirs, digits=5)
    says(count.title, np.abs(np.array(finite, float) - poisson).sum() / 2, digits=2)

    bars, line = only(place, "Bars", name), only(place, "Line", "limit")
    groups = [range(first + 1, last + 1) for first, last in pairwise(starts)]
    chances = summed(laws.ancestor, groups)
    bounds = {i: limit[i] - limit[i - 1] for i in laws.ancestor}
    same([bars.left * size, bars.right * size], [starts[:-1], starts[1:]])
    same(bars.top * (bars.right - bars.left), chances, 1e-14)
    same(line.y, [exact_laws.limit_density(sigma, x) for x in line.x])
    for group, x, *both in zip(groups, middles(bars), chances, summed(bounds, groups), strict=True):
        says(hover(place, x), *name_of(group), *both, digits=5, floor=1e-14)
    says(place.title, sum(abs(laws.ancestor[i] - bounds[i]) for i in bounds) / 2, digits=2)
    says(figure.remark, float(sigma), sigma / size, size, digits=3)
    return starts


@every
def test_limit(batch, tmp_path):
    figure, table = batch.chart("limit", tmp_path)
    laws, size = batch.laws, batch.model.size
    sigma = size * batch.model.selection
    starts = check_limit(figure, size, sigma)
    rows = rows_about(table, "fixation")
    same(rows["value"], [k / size for k in starts])
    same(rows["finite"], [laws.fixation[k] for k in starts])
    same(rows["limit"], [exact_laws.limit_fixation(sigma, k / size) for k in starts])
    rows = rows_about(table, "selective_count")
    values = range(len(rows["value"]))
    same([rows["value"], rows["finite"]], [values, [laws.count.get(n, 0) for n in values]])
    same(rows["limit"], [exact_laws.limit_count(sigma, n) for n in values])
    assert sum(rows["finite"]) == pytest.approx(1)
    check_limit(batch.figure("limit", size=100), 100, sigma)


def test_the_limits_paths_are_the_seeds_runs_in_units_of_n():
    plot = LABELLED["small"].figure("limit", size=12).plots[3]
    paths = all_of(plot, "Line")
    assert len(paths) == 8
    for number, path in enumerate(paths):
        run = simulate(TwoType(12, 0.6 * 6 / 12, k=3), SEED, number)
        shares = [state.count("A") / 12 for state in oracle.replay(run)[0]]
        times = (run.arrows.time / 12).tolist()
        # A path is a staircase: each point gives the frequency until the next.
        treads = zip(path.x[::2], path.y[::2], strict=True)
        assert all(y == shares[bisect_right(times, x + 1e-12)] for x, y in treads)
        assert path.x[-1] == pytest.approx(min(times[-1], plot.x.high), abs=0.05)


def bands_of(table, batch):
    """The labels or the type that each column counts."""
    names = list(table)[1:]
    if batch.typed:
        assert names == ["A", "B"]
        return dict(zip(names, names, strict=True))
    firsts = [int(name.split()[-1]) for name in names]
    assert firsts[0] == 1
    bands = [range(*ends) for ends in pairwise([*firsts, batch.model.size + 1])]
    return dict(zip(names, bands, strict=True))


@every
def test_run(batch, tmp_path):
    figure, table = batch.chart("run", tmp_path)
    plot, run, times = figure.plots[0], batch.run, table["time"]
    states = oracle.replay(run)[0]
    assert (states[0], states[-1][0], len(states) - 1) == (
        oracle.first_state(batch.model, SEED, WATCHED),
        batch.watched.winner,
        batch.watched.arrows,
    )
    assert times[0] == 0 < run.arrows[-1].time < times[-1]
    arrow_times = run.arrows.time.tolist()
    held = [Counter(states[bisect_right(arrow_times, time)]) for time in times]
    columns = bands_of(table, batch)
    counts = np.array([summed(lines, columns.values()) for lines in held])
    assert [table[name] for name in columns] == counts.T.tolist()
    if run.size < 10:
        steps = zip(arrow_times, pairwise(states), strict=True)
        assert {time for time, (before, after) in steps if before != after} <= set(times)

    bands, tops = all_of(plot, "Band"), counts.cumsum(axis=1)
    assert len(bands) == (1 if batch.typed else len(columns))
    for index, band in enumerate(bands):
        # A short run is a staircase, with two points at each time. The second holds from then on.
        points = np.searchsorted(band.x, times, "right") - 1
        same(band.x[points], times)
        same(band.high[points], tops[:, index])
        same(band.low[points], tops[:, index] - counts[:, index])
    if batch.typed:
        line = only(plot, "Line")
        same([line.x, line.y], [bands[0].x, bands[0].high])
    for (start, stop), row in zip(pairwise(times), counts.tolist(), strict=False):
        moment, *shares = hover(plot, (start + stop) / 2).split(", ")
        says(moment, start, digits=3)
        largest = sorted(zip(columns, row, strict=True), key=lambda pair: -pair[1])[:4]
        assert shares == [f"{name}: {count}" for name, count in largest if count]
