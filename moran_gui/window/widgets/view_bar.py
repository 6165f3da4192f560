"""The controls that belong to the present view, in a row over the diagram."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QAction, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from moran_engine.checks import parse_positions

from ..control.bench import Bench
from .fields import Field
from .parts import MarkupLabel, Slider, row, show_words, tool


class _Hint(MarkupLabel):
    """Advice that takes only spare room, and is left out rather than cut off."""

    def __init__(self) -> None:
        super().__init__(role="hint", wrap=False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.sizeHint().width() <= self.width():
            super().paintEvent(event)


class ViewBar(QWidget):
    def __init__(self, bench: Bench, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._bench, self._state = bench, bench.state
        state = bench.state
        self.shift = Slider("Shift d", lambda value: state.set_options(shift=value))
        self.k = Slider("Labels up to k count as A", lambda value: state.set_options(k=value))
        self.sample = Field(
            "The sampled positions, such as 2, 5", self._set_sample, eager=lambda: False
        )
        self.sample.judged.connect(self._complain)
        self._shift_label, self._k_label = MarkupLabel(wrap=False), MarkupLabel(wrap=False)
        self._hint = _Hint()
        self._arranged: object = None
        for widget, width in ((self.shift, 140), (self.k, 140), (self.sample, 110)):
            widget.setMinimumWidth(_LEAST_WIDTH)
            widget.setMaximumWidth(width)
        for label in (self._shift_label, self._k_label):
            label.setMinimumWidth(48)
        self.tools = {name: tool(actions[name], True) for name in _WORDED}
        self.tools |= {name: tool(actions[name]) for name in _ZOOMING}

        def within(*views: str) -> Callable[[], bool]:
            return lambda: state.options.name in views and not state.editing

        def colours_by_k() -> bool:
            plain = within("plain")() and state.options.split and state.run.types is None
            return plain or within("comparison")()

        self._rules: dict[QWidget, Callable[[], bool]] = {
            self.tools["continue"]: lambda: not state.run.fixed and state.view.shows_run,
            self.tools["split"]: lambda: within("plain")() and state.run.types is None,
            self._k_label: colours_by_k,
            self.k: colours_by_k,
            self.tools["next_defining"]: within("defining"),
            self.tools["no_spoilers"]: within("defining"),
            self.tools["swap"]: within("reflection"),
            self._shift_label: within("cyclic"),
            self.shift: within("cyclic"),
            self.tools["paper_case"]: within("cyclic"),
            self.tools["redraw"]: within("construction"),
            MarkupLabel("Sample", wrap=False): within("asg", "genealogy"),
            self.sample: within("asg", "genealogy"),
            self.tools["extend"]: within("asg"),
            self.tools["export_tree"]: within("genealogy"),
            self.tools["undo"]: lambda: state.editing or bool(bench.editor.done),
            self.tools["add_arrow"]: lambda: state.editing,
            self._hint: lambda: True,
            self.tools["edit"]: lambda: state.view.editable,
        }
        for name in _ZOOMING:
            self._rules[self.tools[name]] = lambda: state.view.shows_run
        layout = row(*self._rules, spacing=_SPACING)
        layout.setStretchFactor(self._hint, 1)
        for widget in (self.shift, self.k, self.sample):
            layout.setStretchFactor(widget, 100)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(30)
        state.changed.connect(self._show)
        self._show()

    def _complain(self, message: str) -> None:
        if message:
            self._state.noticed.emit(message)

    def _set_sample(self, text: str) -> None:
        everyone = text.strip().lower() == "all"
        sample = (
            tuple(range(1, self._state.run.size + 1))
            if everyone
            else parse_positions(text, "A position")
        )
        self._bench.clicks.set_sample(sample, self._state.options.sample_after)

    def _show(self) -> None:
        state, options, size = self._state, self._state.options, self._state.run.size
        self.shift.show_value(options.shift, 0, size)
        self.k.show_value(options.k, 0, size)
        self._shift_label.say(f"$d = {options.shift}$")
        self._k_label.say(f"$k = {options.k}$")
        sample = state.view.sample(state.request)
        self.sample.show_text("all" if len(sample) == size else ", ".join(map(str, sample)))
        hint = _HINTS.get(options.name, "")
        if options.name == "plain" and state.run.types:
            hint = "Click a line's top to flip its type."
        self._hint.say(_EDITING_HINT if state.editing else hint)
        self._arrange()

    def _arrange(self) -> None:
        """If room is short, the buttons lose their words, and then those for zooming go."""
        wanted = [widget for widget, shown in self._rules.items() if shown()]
        if (wanted, self.width()) == self._arranged:
            return
        self._arranged = wanted, self.width()
        worded = [self.tools[name] for name in _WORDED]
        show_words(worded, True)
        if not self._has_room(wanted):
            show_words(worded, False)
        if not self._has_room(wanted):
            zooming = [self.tools[name] for name in _ZOOMING]
            wanted = [widget for widget in wanted if widget not in zooming]
        for widget in self._rules:
            widget.setVisible(widget in wanted)

    def _has_room(self, widgets: list[QWidget]) -> bool:
        widths = (
            widget.minimumWidth() or widget.sizeHint().width()
            for widget in widgets
            if widget is not self._hint
        )
        return sum(width + _SPACING for width in widths) <= self.width()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()


_WORDED = (
    "continue", "split", "next_defining", "no_spoilers", "swap", "paper_case", "redraw", "extend",
    "export_tree", "undo", "add_arrow", "edit",
)  # fmt: skip
_ZOOMING = ("zoom_out", "zoom_in", "fit", "follow")
_SPACING, _LEAST_WIDTH = 3, 70
_EDITING_HINT = "Drag from line to line."
_HINTS = {
    "plain": "Click a line to follow its descent.",
    "defining": "Point at an arrow; F1 explains the terms.",
    "reflection": "Point at an arrow to see its twin.",
    "cyclic": "Click a label to make it fix.",
    "construction": "Click a line to draw it next.",
    "asg": "Click a line to sample it.",
    "genealogy": "Point at a branch to see its path.",
}
