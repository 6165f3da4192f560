"""Every action in random order. MORAN_SHAKES sets how many, for a long run."""

import math
import os
import random

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QPushButton, QSlider

from moran_engine import Alleles, Labelled, TwoType
from moran_engine.models import MODELS
from moran_gui.scene.markup import as_plain
from moran_gui.views import VIEWS, shows_as_it_is
from moran_gui.window.dialogs.export_dialog import ExportDialog

STARTS = (Labelled(8, 0.25), TwoType(6, 1, mutation=0.4), Alleles(7, 0.3))
MODIFIERS = [Qt.KeyboardModifier[f"{name}Modifier"] for name in ("No", "Control", "Shift", "Alt")]
SHAKES = 250
SEEDS = range(math.ceil(int(os.environ.get("MORAN_SHAKES", "750")) / (SHAKES * len(STARTS))))


class Shaker:
    def __init__(self, app, seed, folder):
        self.app, self.random, self.folder = app, random.Random(seed), folder
        # The course's page takes half a minute to make, and doesn't depend on the window's state.
        left_out = ("quit", "course_page")
        self.actions = [name for name in app.window.menus.actions if name not in left_out]

    def point(self, widget):
        return QPoint(self.random.randrange(widget.width()), self.random.randrange(widget.height()))

    def any_action(self):
        app = self.app
        app.about_unsaved = self.random.choice(["save", "discard", "discard", "cancel"])
        app.to_open = self.random.choice([None, *sorted(self.folder.glob("*.*"))])
        name = self.random.choice(self.actions)
        if name != "extend" or len(app.run.arrows) < 20_000:
            app.menu(name)

    def common_action(self):
        names = ["edit", "undo", "redo", "delete", "flip", "forward", "advance", "play", "end"]
        self.app.menu(self.random.choice([*names, *(f"view_{name}" for name in VIEWS)]))

    def parameter(self):
        form = self.app.window.controls.parameters
        field, texts = self.random.choice(
            [
                (form.fields["size"], ["1", "2", "5", "8", "30", "170", "0"]),
                (form.fields["selection"], ["0", "0,3", "1e-12", "2", "1000", "-1"]),
                (form.fields["k"], ["0", "1", "3", "8", ""]),
                (form.fields["mutation"], ["0", "0,3", "1e-12", "2", "-1"]),
                (form.fields["beneficial"], ["0", "0.2", "1", "3"]),
                (form.duration, ["", "0.01", "3", "-1"]),
                (form.seed, ["3", "4"]),
            ]
        )
        if field.isVisible():
            self.app.type(field, self.random.choice(texts))

    def model(self):
        self.app.window.controls.parameters.model.setCurrentText(self.random.choice(list(MODELS)))

    def mouse(self):
        app = self.app
        if app.diagram.isVisible():
            start, end = self.point(app.diagram), self.point(app.diagram)
            app.hover(start)
            app.drag(start, self.random.choice([start, end]))

    def chart(self):
        cards = (*self.app.window.charts.cards.values(), *self.app.window.centre.cards.values())
        plots = [plot for card in cards for plot in card.plots if plot.isVisible()]
        if plots:
            plot = self.random.choice(plots).viewport()
            self.app.click(self.point(plot), widget=plot)

    def count(self):
        bar = self.app.window.charts.count_bar
        self.random.choice([bar.pause, bar.reset, *bar.adders.values()]).click()
        bar.source.setCurrentIndex(self.random.random() < 0.3)

    def run_request(self):
        conditions = self.app.window.controls.conditions
        conditions.ancestor.show_text(self.random.choice(["", "1", "2", "7"]))
        self.random.choice(
            [
                conditions.typical,
                conditions.short,
                conditions.pick,
                *conditions.winners.values(),
            ]
        ).click()

    def visible(self, kind):
        found = [one for one in self.app.window.findChildren(kind) if one.isVisible()]
        return self.random.choice(found) if found else None

    def slider(self):
        if slider := self.visible(QSlider):
            slider.setValue(self.random.randint(slider.minimum(), slider.maximum()))

    def any_button(self):
        """Those of lessons, the course, charts and banners among them."""
        self.app.about_unsaved = "discard"
        button = self.visible(QPushButton)
        if button and not button.menu():
            button.click()

    def typing(self):
        """Into a sample, an answer, a condition or whatever else is there."""
        field = self.visible(QLineEdit)
        if field and field.isEnabled() and not self.app.window.controls.isAncestorOf(field):
            self.app.type(field, self.random.choice(["1", "2, 3", "all", "1/2", "99", "x", ""]))

    def lesson(self):
        lessons = self.app.controllers.lessons
        if lessons.lesson:
            lessons.go_to(self.random.randrange(len(lessons.lesson)))

    def wheel(self):
        if self.app.diagram.isVisible():
            place, turn = (
                QPointF(self.point(self.app.diagram)),
                self.random.choice([-480, 120, 600]),
            )
            keys = self.random.choice(MODIFIERS)
            rest = Qt.MouseButton.NoButton, keys, Qt.ScrollPhase.NoScrollPhase, False
            event = QWheelEvent(place, place, QPoint(), QPoint(0, turn), *rest)
            QApplication.sendEvent(self.app.diagram, event)

    def time_passes(self):
        if self.app.state.current.playing:
            self.app.controllers.playback.advance(self.random.choice([0.1, 2, 30]))

    def finish_dialogs(self):
        for dialog in self.app.window.findChildren(QDialog):
            if isinstance(dialog, ExportDialog) and dialog.isVisible():
                dialog.choices[self.random.choice([".pdf", ".svg", ".tex"])].click()
                dialog.choices[self.random.choice(["column", "wide-slide"])].click()
                buttons = dialog.save, dialog.save, dialog.code, dialog.shorten
                self.random.choice([one for one in buttons if one.isVisible()]).click()
            elif dialog.isVisible():
                dialog.accept()
        self.app.close_dialogs()

    def shake(self):
        moves = [self.any_action] * 8 + [self.common_action, self.mouse] * 3
        moves += [
            self.parameter,
            self.model,
            self.chart,
            self.count,
            self.run_request,
            self.time_passes,
            self.slider,
            self.any_button,
            self.typing,
            self.lesson,
            self.wheel,
        ]
        self.random.choice(moves)()
        self.finish_dialogs()
        QApplication.processEvents()


def assert_nothing_is_stale(app):
    state, window = app.state, app.window
    assert shows_as_it_is(state.current.options, state.current.run)
    assert state.document.busy or state.current.model == state.current.run.model
    assert (
        0
        <= state.current.playback_path.progress(state.current.cursor)
        <= state.current.playback_path.length + 1e-6
    )
    view = state.current.view
    assert view.title in window.top_bar.groups[view.group].text()
    assert window.controls.parameters.fields["size"].text() == str(state.current.model.size)
    assert window.controls.parameters.model.currentText() == state.current.model.name
    assert window.menus.actions["undo"].isEnabled() == bool(app.controllers.editor.done)
    # During playback the sentence may lag by a moment, so that it can be read.
    sentence = as_plain(state.current.view.sentence(state.current.request))
    assert state.current.playing or app.diagram.accessibleDescription() == sentence
    tally = app.controllers.sampler.statistics.tally
    assert (tally.model, tally.seed) == (state.current.model, state.document.seed)
    app.diagram.repaint()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("model", STARTS, ids=lambda model: model.name)
def test_random_actions_break_nothing(launch, tmp_path, model, seed):
    app = launch(model, paused=False)
    shaker = Shaker(app, f"{model.name} {seed}", tmp_path)
    for _ in range(SHAKES):
        shaker.shake()
        assert_nothing_is_stale(app)
    app.controllers.sampler.set_paused(False)
