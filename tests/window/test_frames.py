"""A frame repaints only what has changed, and still shows the whole picture rightly."""

import threading
import time
from types import SimpleNamespace

import numpy as np
import pytest
from driving import set_preferences
from pictures import pillow_of, screenshot, snapshot
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget
from shiboken6 import delete

from moran_engine import Labelled
from moran_engine.lineages import tracing
from moran_gui.export.qt.painter import pillow_image
from moran_gui.scene.shapes import Layer, Lines
from moran_gui.views import VIEWS, Slide
from moran_gui.window.control.playback import frame_milliseconds
from moran_gui.window.widgets.plot_view import PlotView
from moran_gui.window.widgets.turns import TURNS, Turns

CONTROL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


class Paints(QObject):
    """The share of the widget that each painting covers."""

    def __init__(self, widget):
        super().__init__()
        self.shares = []
        widget.installEventFilter(self)

    def eventFilter(self, widget, event):
        if event.type() == QEvent.Type.Paint:
            area = sum(rect.width() * rect.height() for rect in event.region())
            self.shares.append(area / (widget.width() * widget.height()))
        return False


def on_screen(app, widget=None):
    """The pixels that the paintings so far have left, with no new one."""
    QApplication.processEvents()
    widget = widget or app.diagram
    corner, size = widget.mapTo(app.window, QPoint()), widget.size()
    picture = app.window.screen().grabWindow(app.window.winId(), *corner.toTuple(), *size.toTuple())
    return np.asarray(pillow_of(picture))


def showing(launch, size, name):
    app = launch(Labelled(size, 2 / size))
    app.menu(f"view_{name}")
    app.until(lambda: app.controllers.jobs.idle and app.state.current.options.name == name)
    app.window.centre.toast.hide()
    return app


def play_on(app, frames, seconds=0.07):
    for _ in range(frames):
        app.controllers.playback.advance(seconds)
        app.diagram.prepare_frame()
        app.until(lambda: app.controllers.jobs.idle)
        QApplication.processEvents()


@pytest.mark.parametrize(
    ("size", "keys"), [(8, []), (20, []), (200, []), (8, ["Shift+T", "+"]), (200, ["Shift+T"])]
)
@pytest.mark.parametrize("name", VIEWS)
def test_the_strips_add_up_to_the_whole_picture(launch, name, size, keys):
    app = showing(launch, size, name)
    app.key(*keys)
    app.controllers.playback.seek(0.4)
    # Playback with no timer, so that nothing moves between the two looks.
    app.state.playback.playing = True
    set_preferences(app.state, reduced_motion=False)
    app.until(lambda: app.diagram.prepare_frame() and not app.diagram.motion.moving)
    for _ in range(3):
        play_on(app, 6)
        piecewise, whole = on_screen(app), np.asarray(screenshot(app.diagram))
        assert np.mean(piecewise != whole) < (0.002 if size == 200 else 1e-5)
    exported = pillow_image(app.diagram.picture.scene, app.diagram.width(), app.diagram.height())
    coarse = [np.asarray(image.reduce(8), float) for image in (screenshot(app.diagram), exported)]
    # Lines only two pixels apart are set on whole pixels by the screen, and smoothed by an export.
    panel = app.diagram.picture.panels[0]
    if panel.dense or panel.spacing >= 3:
        assert np.abs(coarse[0] - coarse[1]).mean() < 3


@pytest.mark.parametrize("keys", [[], ["Shift+T"]])
def test_a_sliding_shift_repaints_only_its_own_picture_and_all_of_that(launch, monkeypatch, keys):
    app = showing(launch, 8, "cyclic")
    app.key("End", *keys)
    # The long scene of this shift is built on another thread, and its arrival repaints all.
    app.controllers.sampler.set_paused(True)
    monkeypatch.setattr(VIEWS["cyclic"], "animate", lambda *_: Slide(3.0))
    for _ in range(3):
        app.diagram.prepare_frame()
        app.until(lambda: app.controllers.jobs.idle)
    for slide in (3.0, 3.2, 3.45, 2.6):
        monkeypatch.setattr(VIEWS["cyclic"], "animate", lambda *_, to=slide: Slide(to))
        paints = Paints(app.diagram)
        app.diagram.prepare_frame()
        piecewise = on_screen(app)
        assert slide == 3 or 0.3 < sum(paints.shares) < 0.7
        assert np.array_equal(piecewise, np.asarray(screenshot(app.diagram)))


def test_a_chart_keeps_no_crumbs_of_its_earlier_layout(app, qtbot):
    app.menu("lesson_4")
    app.controllers.lessons.go_to(8)
    qtbot.wait(100)
    app.controllers.lessons.go_to(9)

    def plots():
        return [one for one in app.window.findChildren(PlotView) if one.isVisible()]

    app.until(lambda: plots() and plots()[0].plot_shown)
    app.controllers.sampler.set_paused(True)
    app.until(lambda: app.controllers.jobs.idle)
    qtbot.wait(300)
    app.until(lambda: not TURNS.is_waiting(plots()[0]))
    shown = on_screen(app, plots()[0])
    plots()[0].draw()
    assert np.array_equal(shown, on_screen(app, plots()[0]))
    assert len(np.unique(shown[-25:])) > 10


@pytest.mark.parametrize("size", [8, 200])
def test_playback_repaints_a_small_part(launch, size):
    app = showing(launch, size, "defining")
    play_on(app, 4)
    paints = Paints(app.diagram)
    play_on(app, 20, 0.016)
    assert len(paints.shares) >= 20
    assert np.median(paints.shares) < 0.15


def test_a_paused_window_neither_paints_nor_works(launch, qtbot):
    app = showing(launch, 200, "cyclic")
    play_on(app, 4)
    qtbot.wait(800)
    paints = Paints(app.diagram)
    qtbot.wait(400)
    assert (paints.shares, app.controllers.jobs.idle) == ([], True)
    assert not app.diagram.picture.diagram.approximate


def test_painting_changes_nothing(app):
    app.key("Right")
    picture = app.diagram.picture
    before = [dict(vars(state)) for state in vars(app.state).values() if state]
    app.window.repaint()
    assert app.diagram.picture is picture
    assert [dict(vars(state)) for state in vars(app.state).values() if state] == before


@pytest.mark.parametrize(("rate", "milliseconds"), [(30, 16), (59.94, 16), (120, 8), (144, 6)])
def test_frames_follow_a_faster_screen(rate, milliseconds):
    assert frame_milliseconds(SimpleNamespace(refreshRate=lambda: rate)) == milliseconds


@pytest.mark.parametrize("name", ["asg", "genealogy"])
def test_a_large_run_is_traced_off_the_windows_thread(launch, monkeypatch, name):
    app, threads, usual = launch(Labelled(900, 0)), [], tracing._upwards

    def upwards(*arguments, **more):
        threads.append(threading.current_thread())
        return usual(*arguments, **more)

    monkeypatch.setattr(tracing, "_upwards", upwards)
    app.menu(f"view_{name}")
    app.until(lambda: app.state.current.options.name == name)
    app.key("End")
    app.diagram.prepare_frame()
    assert threads
    assert threading.main_thread() not in threads


def wheel(app, point, notches, keys=Qt.KeyboardModifier.NoModifier, sideways=False):
    turn = QPoint(120 * notches, 0) if sideways else QPoint(0, 120 * notches)
    place, still = QPointF(point), Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(place, place, QPoint(), turn, Qt.MouseButton.NoButton, keys, still, False)
    QApplication.sendEvent(app.diagram, event)


def pinch(app, point, amount):
    place, kind = QPointF(point), Qt.NativeGestureType.ZoomNativeGesture
    pad, on_screen = QPointingDevice.primaryPointingDevice(), app.diagram.mapToGlobal(place)
    event = QNativeGestureEvent(kind, pad, 2, place, place, on_screen, amount, QPointF())
    QApplication.sendEvent(app.diagram, event)


def panel_of(app):
    return app.diagram.prepare_frame().panels[0]


@pytest.mark.parametrize("way", ["wheel", "pinch", "keys"])
def test_zooming_in_ends_on_single_lines_with_their_arrows(launch, way):
    app = launch(Labelled(500, 0))
    app.key("End")
    point = app.line(400, 0.5 * panel_of(app).axis.extent)
    closer = {
        "wheel": lambda: wheel(app, point, 2, CONTROL),
        "pinch": lambda: pinch(app, point, 0.5),
        "keys": lambda: app.key("+"),
    }[way]
    while panel_of(app).dense:
        closer()
    panel = panel_of(app)
    assert 20 <= len(panel.slots) <= 40
    assert len(panel.drawn_arrows) > 20
    assert (250 if way == "keys" else 400) in panel.slots
    for _ in range(20):
        app.key("-")
    assert panel_of(app).visible == (0, panel.axis.extent, 0, 1)


def test_the_lines_pan_by_wheel_drag_and_keys(launch):
    app = launch(Labelled(100, 0.1))
    point = app.line(50, 5)
    wheel(app, point, 5, CONTROL | SHIFT)
    assert panel_of(app).visible.span == panel_of(app).axis.extent
    for move, direction in (
        (lambda: wheel(app, point, -1, SHIFT), 1),
        (lambda: wheel(app, point, 1, sideways=True), -1),
        (lambda: app.drag(point, point + QPoint(-90, 0)), 1),
        (lambda: app.key("Alt+Left"), -1),
        (lambda: app.key("Alt+Right"), 1),
    ):
        before = panel_of(app).slots
        move()
        assert np.sign(panel_of(app).slots.start - before.start) == direction
        assert len(panel_of(app).slots) == len(before) == 27
    app.key("Alt+Up")
    assert len(panel_of(app).slots) == 17
    app.key("0")
    assert panel_of(app).shows_all_lines


def test_the_shift_slides_one_scene_for_each_whole_shift(launch):
    app = showing(launch, 8, "cyclic")
    app.controllers.playback.seek(1)
    app.until(lambda: app.diagram.prepare_frame() and not app.diagram.motion.moving)
    set_preferences(app.state, reduced_motion=False)
    start = app.diagram.picture
    app.menu("shift_right" if start.panels[1].offset < 7 else "shift_left")
    pictures = []
    while not pictures or app.diagram.motion.moving:
        time.sleep(0.016)
        pictures.append(app.diagram.prepare_frame())
        if len(pictures) == 3:
            shown = snapshot(app.diagram)
    assert len({picture.panels[1].offset for picture in pictures}) > 8
    assert len({id(picture.diagram) for picture in pictures}) <= 4
    midway = pictures[2]
    right = midway.panels[1]
    assert abs(midway.sideways) > 4
    drawn = [shape for shape in midway.scene.layers[Layer.LINES] if isinstance(shape, Lines)]
    xs = {round(x, 6) for shape in drawn for x, *_ in shape.segments if x > right.rect.x}
    assert xs == {round(right.x(position), 6) for position in range(1, 9)}
    exported = pillow_image(midway.scene, *shown.size)
    coarse = [np.asarray(image.reduce(8), float) for image in (shown, exported)]
    assert np.abs(coarse[0] - coarse[1]).mean() < 3


def test_plots_are_drawn_in_turns_of_their_own(qtbot):
    drawn = []

    class Plot(QWidget):
        def draw(self):
            drawn.append(self)

    turns, plots = Turns(), [Plot() for _ in range(4)]
    for plot in (*plots, plots[1]):
        turns.take(plot)
    delete(plots[2])
    assert not drawn
    qtbot.waitUntil(lambda: len(drawn) == 3)
    assert drawn == [plots[0], plots[1], plots[3]]
