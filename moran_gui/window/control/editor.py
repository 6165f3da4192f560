"""Editing by hand, with undo and redo."""

import math
from dataclasses import replace

import numpy as np

from moran_engine import Arrow, MoranError, Realisation
from moran_engine.simulation import editing

from ...diagram import narration
from ...diagram.options import END, Cursor
from ...diagram.viewport import Viewport
from ...views import model_for
from .playback import Playback
from .runs import Runs
from .state import State

# Undo forgets its oldest steps once they hold this many arrows in all.
_MOST_KEPT_ARROWS = 20_000_000


class Editor:
    def __init__(self, state: State, runs: Runs, playback: Playback) -> None:
        self._state, self._runs, self._playback = state, runs, playback
        self.undone: list[Realisation] = []
        self.done: list[Realisation] = []
        self._attempt = 0

    def forget(self) -> None:
        self.done.clear()
        self.undone.clear()

    def set_editing(self, editing: bool) -> None:
        state = self._state
        if editing:
            self._playback.pause()
            self._runs.set_view(state.options.name if state.view.editable else "plain")
            state.set_options(unused=True, individual=None)
            state.move_to(END)
            state.update(
                viewport=Viewport(math.inf) if state.viewport.span is None else state.viewport
            )
        state.update(editing=editing)

    def start_blank(self) -> None:
        state = self._state
        if self._runs.may_discard():
            self._runs.cancel()
            state.countable = False
            state.begin(
                editing.blank(state.model, state.seed), state.options.for_other_arrows(), END
            )
            self.set_editing(True)

    def _show(self, run: Realisation) -> None:
        state = self._state
        self._runs.cancel()
        self._playback.pause()
        axis, options = state.playback_path.axis, state.options.for_other_arrows()
        if model_for(options, run) != run.model:
            options = replace(options, name="plain")
        over, time = state.cursor.moment > len(state.run.arrows), axis.time_at(state.cursor.moment)
        state.countable = False
        state.show_run(run, options, END if over or state.editing else state.cursor)
        if not over and not state.editing and state.view.editable:
            state.move_to(Cursor(state.playback_path.axis.moment_at_time(time)))

    def _apply(self, run: Realisation, about: Arrow | None = None) -> None:
        """Show the edited run, and say what the edit has done to it."""
        state, before = self._state, self._state.run
        self.done.append(before)
        self.undone.clear()
        while len(self.done) > 1 and sum(len(old.arrows) for old in self.done) > _MOST_KEPT_ARROWS:
            del self.done[0]
        self._show(run)
        remarks = []
        if about is not None:
            time, tail, head, _ = run.field_arrows.columns
            same = (time == about.time) & (tail == about.tail) & (head == about.head)
            index = int(np.flatnonzero(same)[-1])
            if not run.used[index]:
                state.set_options(unused=True)
                remarks.append(
                    f"This arrow is unused, because {narration.unused_reason(run, index)}."
                )
            state.update(selected=index)
        if before.fixed and not run.fixed:
            remarks.append("The run no longer fixes. C continues it at random; Ctrl+Z undoes.")
        elif (
            run.fixed
            and (run.final, run.targets) != (before.final, before.targets)
            and not state.request.secret
        ):
            remarks.append(narration.outcome(run))
        if remarks:
            state.noticed.emit(" ".join(remarks))

    def chosen_arrow(self) -> int:
        """The arrow selected, else the one pointed at, else the last one to have happened."""
        state = self._state
        index = state.selected
        if index is None and state.hover and state.hover.part == "arrow":
            index = state.hover.item
        if index is None:
            index = state.playback_path.axis.last_arrow(state.cursor.moment)
        if index is None or not state.view.shows_run:
            raise MoranError("Click an arrow first, or step to it.")
        return index

    def add(self, arrow: Arrow) -> None:
        self._apply(editing.with_arrow(self._state.run, arrow), arrow)

    def change(self, index: int, arrow: Arrow) -> None:
        if arrow != self._state.run.field_arrows[index]:
            self._apply(editing.with_changed_arrow(self._state.run, index, arrow), arrow)

    def delete(self) -> None:
        self._apply(editing.without_arrow(self._state.run, self.chosen_arrow()))

    def flip(self) -> None:
        index = self.chosen_arrow()
        self.change(index, editing.flipped(self._state.run.arrows[index]))

    def continue_at_random(self) -> None:
        run, seed, state = self._state.run, self._state.seed, self._state
        self._attempt = attempt = self._attempt + 1

        def show(longer: Realisation) -> None:
            self._apply(longer)
            if not state.editing and state.view.editable:
                state.move_to(Cursor(float(len(run.arrows))))
                self._playback.play()

        if not run.fixed:
            self._runs.make(run.model, lambda: editing.continued(run, seed, attempt), show)

    def extend(self) -> None:
        run, seed = self._state.run, self._state.seed

        def show(longer: Realisation) -> None:
            self._apply(longer)
            self._playback.seek(0)
            self._playback.play()

        self._runs.make(run.model, lambda: editing.extended(run, seed), show)

    def _travel(self, source: list[Realisation], destination: list[Realisation]) -> None:
        if source:
            before = self._state.run
            destination.append(before)
            # The run comes back with its model: under another, its seed would give other arrows.
            self._show(run := source.pop())
            if run.model != before.model:
                self._state.noticed.emit(f"Back in the {narration.parameters(run.model)}.")

    def undo(self) -> None:
        self._travel(self.done, self.undone)

    def redo(self) -> None:
        self._travel(self.undone, self.done)
