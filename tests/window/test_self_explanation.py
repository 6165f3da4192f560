"""The window explains itself: short sentences, charts that follow the view, counts that last."""

import pytest
from driving import set_preferences
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QApplication

from moran_engine import Labelled, TwoType
from moran_engine.lineages import BRANCHES
from moran_gui.charts.plot import Bars
from moran_gui.views import VIEWS


def side_charts(app):
    QApplication.processEvents()
    cards = [card for card in app.window.charts.cards.values() if card.isVisible()]
    return sorted(cards, key=lambda card: card.y())


def test_the_first_screen_says_what_lines_and_arrows_are(app):
    summary = app.window.centre.summary
    assert summary.isVisible()
    assert "Each line holds one individual" in summary.markup
    assert "An arrow is a birth" in summary.markup
    assert any("generations, stretched" in text for text in app.texts)


@pytest.mark.parametrize("view", VIEWS)
def test_the_sentence_is_one_short_sentence_with_more_on_request(app, view):
    app.menu(f"view_{view}")
    app.key("Home")
    for _ in range(12):
        assert len(app.sentence) <= 110 and ". " not in app.sentence
        assert app.whole_sentence.startswith(app.sentence)
        app.key("Right")
    app.press(app.window.centre.more)
    assert app.sentence == app.whole_sentence


def test_an_arrow_marked_with_its_weight_is_not_called_neutral(app):
    app.key("M")
    for _ in range(10):
        app.key("Right")
        assert "weighs" in app.whole_sentence and "neutral" not in app.whole_sentence


def test_without_selection_nobody_is_called_fitter(launch):
    assert not any("fit" in text for text in launch(TwoType(4, 0, k=1)).texts)


def test_a_notice_leaves_the_picture_and_its_legend_clear(app):
    app.key("3")
    centre = app.window.centre
    picture = QRect(app.diagram.mapTo(centre, QPoint()), app.diagram.size())
    assert centre.toast.isVisible() and not centre.toast.geometry().intersects(picture)


@pytest.mark.parametrize(
    ("key", "names"),
    [
        ("1", ["ancestor", "run"]),
        ("2", ["selective-count", "targets"]),
        ("6", ["line-count", "ancestor"]),
    ],
)
def test_the_side_charts_follow_the_view_and_fill_the_panel(app, key, names):
    app.window.resize(1500, 1100)
    app.key(key)
    app.until(lambda: [card.chart.name for card in side_charts(app) if card.figure] == names)
    cards = side_charts(app)
    assert cards[-1].geometry().bottom() >= cards[-1].parentWidget().height() - 2


def test_the_total_and_every_chart_agree_while_the_count_grows(launch):
    app = launch(Labelled(100, 0.02), paused=False)
    app.key("2")
    # The cards have to hear of a change before this test does.
    app.until(lambda: "targets" in app.window.charts.cards)
    totals = set()

    def agree():
        total = app.window.charts.count_bar.total.markup
        for card in side_charts(app):
            if card.figure and card.chart.source.counts_runs and total != "0 runs":
                assert card.remark.markup.startswith(total + ":"), (card.remark.markup, total)
                totals.add(total)
        return len(totals) >= 4

    app.controllers.figures.changed.connect(agree)
    app.until(lambda: len(totals) >= 4)


def test_a_count_survives_a_visit_to_another_view_and_model(app):
    sampler, bar = app.controllers.sampler, app.window.charts.count_bar
    app.press(bar.reset)
    app.press(bar.adders[1000])
    app.until(lambda: bar.total.markup == "1,000 runs")
    tally = sampler.statistics.tally
    app.key("3")
    assert bar.total.markup == "0 runs"
    app.key("2")
    assert (sampler.statistics.tally, bar.total.markup) == (tally, "1,000 runs")


def test_a_label_has_one_colour_in_the_diagram_and_the_chart(app):
    app.until(lambda: side_charts(app)[0].figure)
    bars = next(one for one in side_charts(app)[0].figure.plots[0].series if isinstance(one, Bars))
    current = app.state.current
    fills = current.view.palette(current.request).fills
    assert list(bars.colours) == [current.style.faded(fill, 0.35) for fill in fills]


@pytest.mark.parametrize("seed", range(1, 6))
def test_the_graph_opens_on_a_sample_that_branches_if_any_does(launch, seed):
    app = launch(Labelled(8, 0.25), seed)
    app.key("End", "6")
    current = app.state.current
    opened_on = (current.view.graph(current.request).events == BRANCHES).sum()
    assert current.playback_path.at_end(current.cursor)
    for position in range(1, 9):
        app.type(app.control("sampled"), str(position))
        assert (current.view.graph(current.request).events == BRANCHES).sum() <= opened_on


def test_the_shift_opens_on_a_win_of_label_1_until_one_is_chosen(app):
    app.menu("example_figure-6")
    app.key("4")
    assert any("I′ = 1" in text for text in app.texts)
    app.key("Shift+Left", "1", "4")
    assert any("I′ = 5" in text for text in app.texts)


def test_the_ancestral_line_opens_finished(app):
    app.key("5")
    assert "Done" in app.whole_sentence


def test_a_lookdown_that_has_not_fixed_says_so(launch):
    for seed in range(1, 20):
        app = launch(Labelled(8, 0.25), seed)
        app.key("8", "End")
        fixed = app.state.current.view.runs(app.state.current.request)[2].fixed
        assert any("not fixed yet" in text for text in app.texts) != fixed
        if not fixed:
            return
    raise AssertionError("every lookdown fixed")


def test_s_is_shown_short_and_kept_whole(launch):
    app = launch(Labelled(30, 2 / 30))
    fields = app.window.controls.parameters.fields
    assert (fields["selection"].text(), fields["sigma"].text()) == ("0.06667", "2")
    assert "s ≈ 0.06667" in app.window.statusBar().words.markup
    app.type(fields["size"], "31")
    assert app.run.model.selection == 2 / 30


def test_the_axis_of_the_run_reaches_n(launch):
    app = launch(Labelled(7, 0.25))
    app.until(lambda: side_charts(app)[1].figure)
    assert side_charts(app)[1].figure.plots[0].y.ticks(3)[-1] == (7, "7")


def test_the_speed_is_a_menu(app):
    speed = app.window.centre.transport.speed
    next(action for action in speed.menu().actions() if action.text() == "4×").trigger()
    assert (app.state.current.speed, speed.text()) == (4, "Speed 4× ▾")


@pytest.mark.parametrize("key", ["B", "."])
def test_a_remote_blanks_the_screen_only_while_presenting(app, key):
    set_preferences(app.state, show_charts=False)
    app.key("F5")
    before = app.state.current.options, app.state.current.cursor
    app.key(key)
    assert app.window.grab().toImage().pixelColor(300, 300).name() == "#000000"
    app.key("PgDown")
    assert not app.window.blank_screen.isVisible()
    assert (app.state.current.options, app.state.current.cursor) == before
    app.key("Esc", key)
    assert not app.window.blank_screen.isVisible()


def test_the_charts_chosen_for_a_view_are_there_at_the_next_start(launch):
    first = launch()
    first.key("2")
    first.menu("chart_run")
    chosen = first.window.controllers.charts.side_charts
    first.window.close()
    app = launch()
    assert app.window.controllers.charts.side_charts != chosen
    app.key("2")
    app.until(lambda: app.window.controllers.charts.side_charts == chosen)
    assert chosen[0] == "run"
    assert len(chosen) == 3
