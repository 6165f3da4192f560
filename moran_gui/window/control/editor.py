"""Editing by hand, with undo and redo."""

import math
from dataclasses import replace

import numpy as np

from moran_engine import Arrow, MoranError, Realisation
from moran_engine.simulation import (
    blank,
    continued,
    extended,
    flipped,
    with_arrow,
    with_changed_arrow,
    without_arrow,
)

from ...diagram import narration
from ...diagram.options import DEFAULT_VIEW, END, Cursor
from ...diagram.pointer import EVENT_PARTS
from ...diagram.viewport import Viewport
from ...scene.markup import capitalised
from ...views import shows_as_it_is
from ..state import Event, together
from ..state.app_state import AppState
from .playback import Playback
from .runs import Runs
from .views import ViewController

# Undo forgets its oldest steps once they hold this many arrows in all.
_MOST_KEPT_ARROWS = 20_000_000


class Editor:
    def __init__(
        self, state: AppState, runs: Runs, views: ViewController, playback: Playback
    ) -> None:
        self._state = state
        self._runs = runs
        self._views = views
        self._playback = playback
        self.undone: list[Realisation] = []
        self.done: list[Realisation] = []
        self._attempt = 0
        # It carries the run as it was before.
        self.edited = Event[[Realisation]]()
        state.document.replaced.connect(self._forget)

    def _forget(self) -> None:
        self.done.clear()
        self.undone.clear()

    def set_editing(self, editing: bool) -> None:
        state, current = self._state, self._state.current
        with together():
            if editing:
                self._playback.pause()
                self._views.set_view(
                    current.options.name if current.view.editable else DEFAULT_VIEW
                )
                state.set_options(replace(current.options.without_selections(), unused=True))
                state.move_to(END)
                if state.playhead.viewport.span is None:
                    state.playhead.viewport = Viewport(math.inf)
            state.viewing.editing = editing

    def start_blank(self) -> None:
        state = self._state
        if self._runs.may_discard():
            self._runs.cancel()
            run = blank(state.document.model, state.document.seed)
            state.begin(run, state.current.options.for_other_arrows(), END)
            self.set_editing(True)

    def _show(self, run: Realisation) -> None:
        """Put other arrows in place, and stay at the same time or at the end."""
        state, current = self._state, self._state.current
        options = current.options.for_other_arrows()
        if not shows_as_it_is(options, run):
            options = replace(options, name=DEFAULT_VIEW)
        at_end = current.editing or current.cursor.moment > len(current.run.events)
        time = current.playback_path.axis.time_at(current.cursor.moment)
        with together():
            self._runs.cancel()
            self._playback.pause()
            state.document.countable = False
            state.show_run(run, options, END if at_end else current.cursor)
            if not at_end and current.view.editable:
                state.move_to(Cursor(current.playback_path.axis.moment_at_time(time)))

    def _apply(self, run: Realisation, about: Arrow | None = None) -> None:
        """Show the edited run, and say what the edit has done to it."""
        state, before = self._state, self._state.current.run
        self.done.append(before)
        self.undone.clear()
        while len(self.done) > 1 and sum(len(old.events) for old in self.done) > _MOST_KEPT_ARROWS:
            del self.done[0]
        self._show(run)
        remarks = []
        if about is not None:
            time, tail, head, _ = run.field_events.columns
            same = (time == about.time) & (tail == about.tail) & (head == about.head)
            index = int(np.flatnonzero(same)[-1])
            if not run.acts[index]:
                state.set_options(replace(state.current.options, unused=True))
                remarks.append(
                    capitalised(narration.what_happens(run, index))
                    if run.is_mark(index)
                    else f"This arrow is unused, because {narration.unused_reason(run, index)}."
                )
            state.selection.arrow = index
        if before.fixed and not run.fixed:
            remarks.append("The run no longer fixes. C continues it at random; Ctrl+Z undoes.")
        elif before.settled and not run.settled:
            remarks.append("The run no longer has a common ancestor. C continues it at random.")
        elif (
            run.fixed
            and (run.final, run.targets) != (before.final, before.targets)
            and not state.current.request.secret
        ):
            remarks.append(narration.outcome(run))
        if remarks and not state.lesson.judges_edits:
            state.notices.say(" ".join(remarks))
        self.edited.emit(before)

    def chosen_arrow(self) -> int:
        """The arrow selected, else the one pointed at, else the last one to have happened."""
        state = self._state
        index = state.selection.arrow
        if index is None and state.pointer.hover and state.pointer.hover.part in EVENT_PARTS:
            index = state.pointer.hover.item
        if index is None:
            index = state.current.playback_path.axis.last_arrow(state.current.cursor.moment)
        if index is None or not state.current.view.shows_run:
            raise MoranError("Click an arrow first, or step to it.")
        return index

    def add(self, arrow: Arrow) -> None:
        self._apply(with_arrow(self._state.current.run, arrow), arrow)

    def add_mark(self, position: int, moment: float) -> None:
        """The mark that changes the line's type there."""
        current = self._state.current
        held = current.run.state_on(position, int(min(moment, len(current.run.events))))
        time = current.playback_path.axis.time_at(moment)
        kinds = current.run.model.mark_kinds
        self.add(Arrow(time, position, position, kinds[-1 if held == "A" else 0]))

    def change(self, index: int, arrow: Arrow) -> None:
        if arrow != self._state.current.run.field_events[index]:
            self._apply(with_changed_arrow(self._state.current.run, index, arrow), arrow)

    def delete(self) -> None:
        self._apply(without_arrow(self._state.current.run, self.chosen_arrow()))

    def flip(self) -> None:
        if self._state.current.run.model.has_alleles:
            raise MoranError("The alleles model has one kind of arrow and one kind of mark.")
        index = self.chosen_arrow()
        self.change(index, flipped(self._state.current.run.events[index]))

    def continue_at_random(self) -> None:
        state = self._state
        run, seed = state.document.run, state.document.seed
        self._attempt = attempt = self._attempt + 1

        def show(longer: Realisation) -> None:
            self._apply(longer)
            if not state.current.editing and state.current.view.editable:
                state.move_to(Cursor(float(len(run.events))))
                self._playback.play()

        if not run.settled:
            self._runs.make(run.model, lambda: continued(run, seed, attempt), show)

    def extend(self) -> None:
        run, seed = self._state.current.run, self._state.document.seed

        def show(longer: Realisation) -> None:
            self._apply(longer)
            self._playback.restart()

        self._runs.make(run.model, lambda: extended(run, seed), show)

    def _restore(self, source: list[Realisation], destination: list[Realisation]) -> None:
        """Show the last run of one list, and add the run on show to the other."""
        if source:
            before = self._state.current.run
            destination.append(before)
            # The run comes back with its model: under another, its seed would give other arrows.
            self._show(run := source.pop())
            if run.model != before.model:
                self._state.notices.say(f"Back in the {narration.parameters(run.model)}.")
            self.edited.emit(before)

    def undo(self) -> None:
        self._restore(self.done, self.undone)

    def redo(self) -> None:
        self._restore(self.undone, self.done)
