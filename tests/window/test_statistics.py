import numpy as np
import pytest
from charting import NAMES, all_of, figure_of, model_for, table_of

from moran_engine import Labelled, TwoType, sample, simulate


def counted(app, runs):
    sampler = app.controllers.sampler
    app.until(lambda: sampler.count.runs == runs and app.controllers.jobs.idle)
    return sampler.statistics.tally


def test_the_background_stops_by_itself_at_the_batchs_own_tally(launch):
    app = launch(paused=False)
    assert counted(app, 10**6) == sample(Labelled(8, 0.25), 10**6, 1)
    assert not app.controllers.sampler.running


def test_buttons_add_runs_and_reset(app):
    bar = app.window.charts.count_bar
    app.press(bar.reset)
    for runs in (10, 1000, 100):
        app.press(bar.adders[runs])
    assert counted(app, 1110) == sample(app.run.model, 1110, 1)
    app.until(lambda: bar.total.markup == "1,110 runs")


def test_only_fair_runs_count_as_watched(app):
    app.choose(app.window.charts.count_bar.source, "watched")
    app.key("End", "Home", "End", "N", "End")
    assert counted(app, 2) == sample(app.run.model, 2, 1)
    app.key("N", "Home", "Right", "Del", "C", "End")
    app.about_unsaved = "discard"
    app.key("W")
    app.type(app.window.controls.conditions.ancestor, "8")
    for button in (app.window.controls.conditions.typical, app.window.controls.conditions.short):
        app.press(button)
        app.key("End")
    app.press(app.window.charts.count_bar.adders[10])
    assert counted(app, 12).runs == 12


def test_no_result_of_old_parameters_leaks_in(launch):
    app = launch(paused=False)
    form, card = app.window.controls.parameters, app.window.charts.cards["ancestor"]
    for step in range(40):
        app.type(form.fields["selection"], str(step / 7))
        app.type(form.fields["size"], str(3 + step % 5))
        app.qtbot.wait(step % 4 * 8)
        assert card.figure is None or len(card.figure.table["count"]) == app.run.size
    app.until(lambda: app.controllers.sampler.count.runs > 5000)
    app.press(app.window.charts.count_bar.pause)
    tally = app.controllers.sampler.statistics.tally
    assert tally == sample(app.run.model, tally.runs, 1)


def test_a_bar_leads_to_a_run_of_the_batch_or_to_a_conditioned_one(launch):
    app = launch(Labelled(8, 9))
    bar, card = app.window.charts.count_bar, app.window.charts.cards["ancestor"]
    app.press(bar.reset)
    app.press(bar.adders[100])
    app.until(lambda: card.figure and card.figure.table["runs"][0] == 100)
    app.hover(*app.bar(card, 2))
    assert "of 100 runs" in app.sentence
    point, plot = app.bar(card, 2)
    app.click(point, widget=plot)
    assert (app.run.ancestor, app.run.arrows) == (
        2,
        simulate(app.run.model, 1, app.run.origin.run).arrows,
    )
    point, plot = app.bar(card, 8)
    app.click(point, widget=plot)
    assert (app.run.ancestor, app.run.origin.how) == (8, "conditioned")


@pytest.mark.parametrize("name", NAMES)
def test_a_chart_opened_late_has_all_the_runs(launch, tmp_path, name):
    app = launch(model_for(name, 8, 0.25))
    app.press(app.window.charts.count_bar.reset)
    app.press(app.window.charts.count_bar.adders[1000])
    counted(app, 1000)
    app.menu(f"enlarge_{name}")
    card, remark = app.window.centre.cards[name], figure_of(name, app.run, 1000).remark
    app.until(lambda: card.figure and card.figure.remark == remark)
    assert "more than chance" not in card.remark.markup
    # The exported numbers are checked against the plain simulator, in tests/charts.
    shown = {title: np.asarray(column).tolist() for title, column in card.figure.table.items()}
    assert shown == table_of(name, app.run, 1000, tmp_path)
    app.key("Esc")
    assert app.diagram.isVisible()


def test_no_spoilers_keeps_this_runs_marker_off_the_chart_until_fixation(app):
    card = app.window.charts.cards["ancestor"]

    def markers():
        return card.figure and [marker.x for marker in all_of(card.figure.plots[0], "Marker")]

    app.until(lambda: markers() == [3])
    app.key("H")
    app.until(lambda: markers() == [])
    app.key("End")
    app.until(lambda: markers() == [3])


def test_a_chart_of_labels_offers_the_labelled_model(launch):
    app = launch(TwoType(8, 0.25, k=3))
    app.menu("enlarge_targets")
    card = app.window.centre.cards["targets"]
    app.press(card.switch)
    app.until(lambda: card.figure)
    assert app.run.model == Labelled(8, 0.25)
