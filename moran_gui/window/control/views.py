"""Switching views, and carrying out what their clicks, controls and commands ask for."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ...diagram.options import Cursor
from ...views import (
    VIEWS,
    Change,
    Command,
    Playing,
    Situation,
    View,
    model_for,
    nearest_view,
    other_model_for,
    view_of_targets,
)
from ..state import Event, together
from ..state.app_state import AppState
from .playback import Playback
from .preparing import Preparer
from .runs import Runs


class ViewController:
    def __init__(self, state: AppState, runs: Runs, playback: Playback, preparer: Preparer) -> None:
        self._state = state
        self._runs = runs
        self._playback = playback
        self._preparer = preparer
        self.replayed = Event[[]]()

    @property
    def situation(self) -> Situation:
        current, document = self._state.current, self._state.document
        request = replace(current.request, options=self._preparer.options)
        return Situation(
            request, current.editing, document.seed, document.next_run, current.playing
        )

    def set_view(self, name: str, then: Callable[[], object] = lambda: None) -> None:
        """Show a view. `then` is called once it is on, which a large run makes wait."""
        state, current = self._state, self._state.current
        state.charts.enlarged = None
        if name == current.options.name == self._preparer.options.name:
            then()
            return

        before = self._runs.before_alleles
        selection = before.selection if before else None
        if other := other_model_for(name, current.run.model, current.options.k, selection):
            self._runs.start_for_view(other, name, then)
            return
        if refusal := VIEWS[name].refusal(current.run):
            nearest = VIEWS[nearest_view(name, current.run)]
            self.set_view(nearest.name)
            state.notices.say(f"{refusal} The nearest is “{nearest.title}”.")
            return

        def open_view() -> None:
            self.apply(VIEWS[name].opened(self.situation))
            then()

        options = replace(self._preparer.options, name=name)
        model = model_for(options, current.run)
        if model != current.run.model:
            self._runs.reread_for_view(model, name, open_view)
            return

        def show() -> None:
            with together():
                state.viewing.options = options
                state.viewing.editing &= VIEWS[name].editable
                state.playhead.cursor = Cursor(current.cursor.moment)
                state.pointer.hover = None
                open_view()

        self._preparer.when_ready(options, show)

    def apply(self, change: Change | None) -> None:
        if change and change.options:
            self._preparer.when_ready(change.options, lambda: self._carry_out(change))
        elif change:
            self._carry_out(change)

    def _carry_out(self, change: Change) -> None:
        state = self._state
        with together():
            if change.takes_run_number:
                state.document.take_run_number()
            if change.playing is Playing.PAUSES:
                self._playback.pause()
            if change.options is not None:
                state.set_options(change.options)
            if change.cursor is not None:
                state.move_to(change.cursor)
            if change.playing is Playing.RESTARTS:
                self._playback.restart()
        if change.run_number is not None:
            if not self._runs.show_counted(change.run_number, change.model):
                return
        elif change.model is not None:
            self._runs.reread_for_view(change.model, state.current.options.name)
        if change.notice:
            state.notices.say(change.notice)
        if change.replays_animation:
            self.replayed.emit()
        if change.condition is not None:
            self._runs.ask_for(change.condition, change.short_run)

    def run_command(self, view: View, command: Command) -> None:
        self.set_view(view.name, lambda: self.apply(command.run(self.situation)))

    def toggle_layer(self, name: str) -> None:
        options = self._preparer.options
        flipped: dict[str, Any] = {name: not getattr(options, name)}
        self.apply(Change(replace(options, **flipped)))

    def jump(self, direction: int) -> None:
        """Go to the view's next event; or, if it has none, to the next defining event."""
        view = self._state.current.view
        if view.has_events or self._state.current.run.model.mutates:
            self._playback.jump(direction)
        else:
            self.set_view(view_of_targets().name, lambda: self._playback.jump(direction))
