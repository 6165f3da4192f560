"""Using the window as a person does: with clicks and keys on its real widgets."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QMenu, QWidget
from viewing import texts_of

from moran_gui.scene.markup import as_plain
from moran_gui.window.widgets.turns import TURNS

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def set_preferences(state, **changes):
    state.appearance.preferences = replace(state.appearance.preferences, **changes)


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.first_width = qtbot, window, window.width()
        self.state, self.controllers, self.diagram = (
            window.state,
            window.controllers,
            window.centre.diagram,
        )
        self.about_unsaved, self.times_asked, self.to_open = "cancel", 0, None

    @property
    def run(self):
        return self.state.current.run

    @property
    def sentence(self):
        return as_plain(self.window.centre.sentence.markup)

    @property
    def whole_sentence(self):
        return as_plain(self.window.centre.sentence.whole)

    @property
    def notice(self):
        return as_plain(self.window.centre.toast.markup)

    @property
    def texts(self):
        return texts_of(self.diagram.prepare_frame().scene)

    @property
    def dialog(self):
        return next(one for one in self.window.findChildren(QDialog) if one.isVisible())

    def activate(self):
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)
        self.diagram.setFocus()

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)

    def close_dialogs(self):
        for popup in (*self.window.findChildren(QDialog), *self.window.findChildren(QMenu)):
            popup.close()

    def key(self, *names):
        for name in names:
            # Without a window manager, nothing gives the window back its keys after a dialog.
            if not self.window.isActiveWindow():
                self.window.activateWindow()
                self.until(self.window.isActiveWindow)
            combination = QKeySequence(name)[0]
            target = self.window.focusWidget() or self.window
            QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def menu(self, name):
        self.window.menus.actions[name].trigger()

    def press(self, widget):
        QApplication.processEvents()
        assert widget.isVisible()
        QTest.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))

    def type(self, field, text):
        assert field.isVisible()
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def choose(self, box, text):
        box.setFocus()
        while box.currentText() != text:
            down = box.findText(text) > box.currentIndex()
            QTest.keyClick(box, Qt.Key.Key_Down if down else Qt.Key.Key_Up)
        self.diagram.setFocus()

    def control(self, name):
        """The slider or field of the view on show that has this name."""
        QApplication.processEvents()
        widgets = self.window.centre.view_bar.findChildren(QWidget)
        return next(one for one in widgets if one.isVisible() and name in one.accessibleName())

    def choose_view(self, title):
        menus = (button.menu() for button in self.window.top_bar.groups.values())
        menu, action = next(
            (menu, one) for menu in menus for one in menu.actions() if one.text() == title
        )
        menu.popup(self.window.pos())
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def _frame(self, panel):
        QApplication.processEvents()
        return self.diagram.prepare_frame().panels[panel]

    def _point(self, x, y):
        if self.state.current.options.time_right:
            x, y = y, x
        return QPoint(round(x * self.diagram.scale), round(y * self.diagram.scale))

    def top(self, position, panel=0):
        frame = self._frame(panel)
        return self._point(frame.rect.x + (position - 0.5) * frame.spacing, frame.top_row)

    def line(self, position, level, panel=0):
        frame = self._frame(panel)
        return self._point(frame.x(position), frame.y(level))

    def arrow(self, index, part=0.5, panel=0):
        frame = self._frame(panel)
        _, tail, head, _ = frame.run.events[index]
        x = frame.x(tail) + part * (frame.x(head) - frame.x(tail))
        return self._point(x, frame.ys(np.array([index]))[0])

    def click(self, point, keys=NO_KEY, widget=None):
        QTest.mouseClick(widget or self.diagram, LEFT, keys, point)

    def hover(self, point, widget=None, buttons=Qt.MouseButton.NoButton):
        place = QPointF(point)
        event = QMouseEvent(
            QEvent.Type.MouseMove, place, place, Qt.MouseButton.NoButton, buttons, NO_KEY
        )
        QApplication.sendEvent(widget or self.diagram, event)

    def drag(self, start, end, keys=NO_KEY):
        QTest.mousePress(self.diagram, LEFT, keys, start)
        self.hover(end, buttons=LEFT)
        QTest.mouseRelease(self.diagram, LEFT, keys, end)

    def bar(self, card, x):
        """The plot of a chart, and the point in it at x."""
        self.until(lambda: card.figure)
        plot = card.plots[0]
        self.until(lambda: not TURNS.is_waiting(plot))
        middle = sum(plot.plot_shown.y.ends) / 2
        return plot.mapFromScene(
            plot.getViewBox().mapViewToScene(QPointF(x, middle))
        ), plot.viewport()

    def drop(self, paths, offered=Qt.DropAction.CopyAction):
        """With Shift, which asks for a move. The answers as the drag enters, moves and drops."""
        data, answers = QMimeData(), []
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        for kind in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
            event = kind(QPoint(300, 300), offered, data, LEFT, Qt.KeyboardModifier.ShiftModifier)
            event.setDropAction(Qt.DropAction.MoveAction)
            event.ignore()
            QApplication.sendEvent(self.window, event)
            answers.append(event.dropAction() if event.isAccepted() else None)
        return answers
