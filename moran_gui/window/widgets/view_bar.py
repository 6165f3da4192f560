"""The controls that belong to the present view, in a row over the diagram."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QLayout, QWidget

from ...lessons.schema import Controls
from ...views import VIEWS, Button, Change, Control, TextField
from ..state import CurrentPicture, Notices
from .changing_labels import Hint
from .parts import row, show_words, tool
from .view_controls import FieldControl, SliderControl

_ZOOMING = ("zoom_out", "zoom_in", "fit", "follow")
_SPACING = 3
_EDITING_HINT = "Drag from line to line."


class ViewBar(QWidget):
    def __init__(
        self,
        current: CurrentPicture,
        apply: Callable[[Change], None],
        notices: Notices,
        actions: Mapping[str, QAction],
    ) -> None:
        super().__init__()
        self._current = current
        self._actions = actions
        self._hint = Hint()
        self._arranged: object = None
        self.tools = {"continue": tool(actions["continue"], True)}
        self._inputs: dict[Control, SliderControl | FieldControl] = {}
        self._widgets: list[QWidget] = [self.tools["continue"]]
        for control in dict.fromkeys(one for view in VIEWS.values() for one in view.controls):
            if isinstance(control, TextField):
                self._inputs[control] = FieldControl(control, current, apply, notices)
            elif not isinstance(control, Button):
                self._inputs[control] = SliderControl(control, current, apply)
            elif control.action not in self.tools:
                self.tools[control.action] = tool(actions[control.action], True)
            self._widgets += [one for one in self._widgets_of(control) if one not in self._widgets]
        self.tools |= {name: tool(actions[name], True) for name in ("undo", "add_arrow", "edit")}
        self._worded = list(self.tools.values())
        self.tools |= {name: tool(actions[name]) for name in _ZOOMING}
        self._widgets += [self.tools["undo"], self.tools["add_arrow"], self._hint.bay]
        self._widgets += [self.tools[name] for name in ("edit", *_ZOOMING)]
        layout = self._layout = row(*self._widgets, spacing=_SPACING)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        layout.setStretchFactor(self._hint.bay, 1)
        for one in self._inputs.values():
            layout.setStretchFactor(one.widget, 100)
        self.setLayout(layout)
        actions["undo"].enabledChanged.connect(self._arrange)
        current.watch_look(self._show)
        self._show()

    def _widgets_of(self, control: Control) -> list[QWidget]:
        if isinstance(control, Button):
            return [self.tools[control.action]]
        return [self._inputs[control].label, self._inputs[control].widget]

    def _show(self) -> None:
        view, request = self._current.view, self._current.request
        for control in view.controls:
            if control in self._inputs:
                self._inputs[control].show(request)
        hint = _EDITING_HINT if self._current.editing else view.hint(request)
        if self._current.editing and request.run.model.mutates:
            hint += " Click a line to mutate it."
        self._hint.say(hint if self._current.offers(Controls.VIEWS) else "")
        self._arrange()

    def _wanted(self) -> list[QWidget]:
        current, view = self._current, self._current.view
        editing = {
            "continue": view.shows_run and not current.run.settled,
            "undo": current.editing or self._actions["undo"].isEnabled(),
            "add_arrow": current.editing,
            "edit": view.editable,
        }
        shown = editing if current.offers(Controls.EDITING) else {}
        shown |= dict.fromkeys(_ZOOMING, view.shows_run and current.offers(Controls.ZOOM))
        wanted: list[QWidget] = [self.tools[name] for name in shown if shown[name]]
        wanted.append(self._hint.bay)
        for control in view.controls if current.offers(Controls.VIEW) else ():
            if not current.editing and control.shown(current.request):
                wanted += self._widgets_of(control)
        return wanted

    def _arrange(self) -> None:
        """If room is short, the buttons lose their words, and then those for zooming go."""
        wanted = self._wanted()
        if (wanted, self.width()) == self._arranged:
            return
        self._arranged = wanted, self.width()
        # Otherwise each widget that is shown lays out the row again.
        self._layout.setEnabled(False)
        show_words(self._worded, True)
        if not self._has_room(wanted):
            show_words(self._worded, False)
        if not self._has_room(wanted):
            zooming = [self.tools[name] for name in _ZOOMING]
            wanted = [widget for widget in wanted if widget not in zooming]
        for widget in self._widgets:
            widget.setVisible(widget in wanted)
        self._layout.setEnabled(True)
        self._layout.invalidate()
        self._layout.activate()

    def _has_room(self, widgets: list[QWidget]) -> bool:
        widths = (
            widget.minimumWidth() or widget.sizeHint().width()
            for widget in widgets
            if widget is not self._hint.bay
        )
        return sum(width + _SPACING for width in widths) <= self.width()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()
