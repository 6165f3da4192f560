"""Which run is shown, and in which model."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import Any

from moran_engine import Arrows, Realisation, simulate
from moran_engine.checks import (
    MAX_KEPT_EVENTS,
    MAX_REALISATION_SIZE,
    positive_duration,
    size_within,
)
from moran_engine.files import Document
from moran_engine.models import Model, make_model
from moran_engine.origin import Condition, Made
from moran_engine.random import checked_run, chosen_seed
from moran_engine.simulation import (
    checked_condition,
    is_quick,
    ordinary_run,
    outcome_of,
    reread,
    with_model,
)

from ...diagram.narration import parameters
from ...diagram.options import DEFAULT_VIEW, END, Cursor, ViewOptions, usual_k
from ...diagram.request import RunCache
from ...views import (
    VIEWS,
    rereading_words,
    run_for,
    shows_as_it_is,
    unfitting_fields,
    view_from,
    view_of_targets,
)
from ..state import together, watch
from ..state.app_state import AppState
from .jobs import Jobs
from .model_changes import changed_model
from .playback import Playback
from .preparing import prepare

_Work = Callable[[], Realisation]
_MOST_ARROWS_KEPT_WAITING = 2_000_000


class Runs:
    """`may_discard` asks the user about unsaved work."""

    def __init__(
        self, state: AppState, jobs: Jobs, playback: Playback, may_discard: Callable[[], bool]
    ) -> None:
        self._state = state
        self._document = state.document
        self._jobs = jobs
        self._playback = playback
        self.may_discard = may_discard
        # Each request takes a ticket, and only the newest is served.
        self._ticket = 0
        self._stand_in: Realisation | None = None
        # The alleles model has no s, so leaving it takes up the model from before.
        self.before_alleles: Model | None = None
        watch(self._note_model, self._document)
        self._note_model()

    def _note_model(self) -> None:
        if not self._document.model.has_alleles:
            self.before_alleles = self._document.model

    def make(
        self,
        model: Model,
        work: _Work,
        show: Callable[[Realisation], None],
        view_name: str | None = None,
        duration: float | None = None,
        options: ViewOptions | None = None,
    ) -> None:
        """Make a run and show it, unless another has been asked for meanwhile.

        A large one is prepared for `options`, or else for those on show.
        """
        self._ticket = ticket = self._ticket + 1
        if is_quick(model, duration or self._duration_in(model)):
            show(work())
            return
        options = options or self._state.current.options

        def wanted_work() -> RunCache | None:
            if ticket != self._ticket:
                return None
            run, wanted = work(), replace(options, name=view_name or options.name)
            if run.size != size:
                wanted = replace(wanted, k=usual_k(run.size))
            fits = shows_as_it_is(wanted, run)
            return prepare(RunCache(run), wanted if fits else replace(wanted, name=DEFAULT_VIEW))

        def finished(future: Future[RunCache | None]) -> None:
            if ticket == self._ticket:
                if future.exception():
                    self.cancel()
                if (cache := future.result()) is not None:
                    self._state.prepared = cache
                    show(cache.run)

        size = self._document.run.size
        with together():
            self._document.busy = True
            self._document.model = model
        self._jobs.submit("run", wanted_work, finished)

    def _duration_in(self, model: Model) -> float | None:
        """With mutation, new runs last as long as was chosen for the one on show."""
        return self._document.run.chosen_duration if model.mutates else None

    def _make_room(self) -> None:
        """Let go of a very long run that is about to be replaced, so that two are never held."""
        state, run = self._state, self._document.run
        if len(run.events) > _MOST_ARROWS_KEPT_WAITING:
            with together():
                self._playback.pause()
                empty = run.with_arrows(
                    Arrows.of([]), replace(run.origin, how=Made.EDITED, condition=None)
                )
                self._stand_in = empty
                state.begin(empty, state.current.options.for_new_run(), Cursor())

    def cancel(self) -> None:
        self._ticket += 1
        with together():
            self._document.busy = False
            self._document.model = self._document.run.model

    def _options_for(self, run: Realisation, view_name: str | None) -> ViewOptions:
        options = self._state.current.options
        options = replace(options, name=view_name or options.name)
        if shows_as_it_is(options, run):
            return options
        if refusal := VIEWS[options.name].refusal(run):
            self._state.notices.say(f"{refusal} So this is the plain view.")
            return replace(options, name=DEFAULT_VIEW)
        title = VIEWS[options.name].title
        self._state.notices.say(f"“{title}” needs another model, so this is the plain view.")
        return replace(options, name=DEFAULT_VIEW)

    def _start(
        self,
        model: Model,
        work: _Work,
        countable: bool = False,
        view_name: str | None = None,
        duration: float | None = None,
        then: Callable[[], object] = lambda: None,
    ) -> None:
        def show(run: Realisation) -> None:
            options = self._options_for(run, view_name).for_new_run()
            if run.size != self._document.run.size:
                options = replace(options, k=usual_k(run.size))
            with together():
                self._state.begin(run, options, Cursor(), countable=countable)
                self._playback.restart()
                then()

        with together():
            if not is_quick(model):
                self._make_room()
            options = self._state.current.options.for_new_run()
            self.make(model, work, show, view_name, duration, options)

    def fresh(self, model: Model | None = None, run: int | None = None) -> None:
        """The seed's next run, or that of a given number."""
        document = self._document
        if self.may_discard():
            wanted, seed = model or document.model, document.seed
            number = document.next_run if run is None else checked_run(run)
            countable = run is None or model is not None
            document.next_run = max(document.next_run, number + 1)
            duration = self._duration_in(wanted)
            work = partial(simulate, wanted, seed, number, duration=duration)
            self._start(wanted, work, countable and duration is None)

    def start_for_view(self, model: Model, view_name: str, then: Callable[[], object]) -> None:
        """A run of the model that a view needs, where that can't read the arrows on show."""
        seed, number = self._document.seed, self._document.run.origin.run

        def say_so() -> None:
            self._state.notices.say(f"Switched to the {parameters(model)}, with a run of its own.")
            then()

        if self.may_discard():
            self._start(
                model, lambda: simulate(model, seed, number), view_name=view_name, then=say_so
            )

    def set_duration(self, duration: float | None) -> None:
        """The same run of the seed, for so long; or with None, to its common ancestor."""
        document = self._document
        duration = None if duration is None else positive_duration(duration)
        document.model.check_length(duration, MAX_KEPT_EVENTS)
        if self.may_discard():
            model, number = document.model, document.run.origin.run
            work = partial(simulate, model, document.seed, number, duration=duration)
            self._start(model, work, duration=duration)

    def set_seed(self, seed: int | None) -> None:
        seed = chosen_seed(seed)
        if self.may_discard():
            with together():
                self._document.mark_saved()
                self._document.seed = seed
                self._document.next_run = 0
            self.fresh()

    def set_model(self, model: Model) -> None:
        """Keep the arrows wherever that makes sense: always if they were not made by a seed."""
        run = self._document.run
        size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
        model.check_length(self._duration_in(model), MAX_KEPT_EVENTS)
        same_arrows = model.has_arrows_of(run.model)
        if (
            model.size != run.size
            or run is self._stand_in
            or not (same_arrows or run.origin.how.by_hand)
            or model.drawn_upwards != run.model.drawn_upwards
        ):
            self.fresh(model, run.origin.run if run.origin.how == Made.SIMULATED else None)
        elif not same_arrows:
            self.make(model, lambda: with_model(run, model), self._show_in_place)
        elif model != self._document.model:
            self.make(model, lambda: reread(run, model), self._show_in_place)

    def change_model(self, name: str, values: dict[str, Any]) -> None:
        """Change the model's name or some of its parameters, and keep what still holds."""
        old, usual = self._document.model, self._state.current.options.k
        if old.has_alleles and name != old.name and self.before_alleles:
            old, values = self.before_alleles, {"size": old.size} | values
        self.set_model(changed_model(old, name, values, usual))

    def _show_in_place(self, run: Realisation, view_name: str | None = None) -> None:
        current = self._state.current
        # The end stays the end, wherever the other model puts it.
        over = current.cursor.moment > len(current.run.events)
        moment = len(run.events) + 1.0 if over else current.cursor.moment
        options = self._options_for(run, view_name)
        stage = current.cursor.stage if options.name == current.options.name else 0.0
        self._state.show_run(run, options, Cursor(moment, stage))

    def reread_for_view(
        self, model: Model, view_name: str, then: Callable[[], object] = lambda: None
    ) -> None:
        """Show the run in the model that a view needs, and say so."""
        before = self._document.run

        def show(run: Realisation) -> None:
            self._show_in_place(run, view_name)
            self._state.notices.say(f"Switched to {rereading_words(before, run)}")
            then()

        self.make(model, lambda: reread(before, model), show, view_name)

    def flip_type(self, position: int) -> None:
        run = self._document.run
        if run.types:
            flipped = "B" if run.types[position - 1] == "A" else "A"
            types = run.types[: position - 1] + flipped + run.types[position:]
            self.set_model(make_model(run.model.name, run.model, types=types))

    def ask_for(
        self, condition: Condition, short: bool = False, then: Callable[[], object] = lambda: None
    ) -> None:
        """A run with this outcome. With no condition, a short one keeps the present outcome."""
        model, seed = self._document.model, self._document.seed
        if condition == Condition():
            if not short:
                self.fresh()
                return
            condition = outcome_of(self._document.run)
        condition = checked_condition(model, condition)
        if not self.may_discard():
            return
        number = self._document.take_run_number()
        view_name = None
        about_targets = condition.targets is not None or condition.selective_count is not None
        if about_targets and self._state.current.view.gives_way_to_targets:
            view_name = view_of_targets().name
        wanted: dict[str, Any] = vars(condition)
        self._state.charts.enlarged = None
        work = partial(simulate, model, seed, number, short=short, **wanted)
        self._start(model, work, view_name=view_name, then=then)

    def show_counted(self, number: int, model: Model | None = None) -> bool:
        """Show a run of the tally, unless the user would rather keep their work."""
        model, seed = model or self._document.model, self._document.seed
        if not self.may_discard():
            return False
        self._state.charts.enlarged = None
        self._start(model, lambda: ordinary_run(model, seed, number, Made.PICKED))
        return True

    def open(self, document: Document, play: bool = False) -> None:
        """Show a document as it was saved. Whoever calls this has asked about unsaved work."""
        state = self._state
        options, cursor = view_from(document.view, document.run)
        warnings = [*document.warnings, *unfitting_fields(document.view, options, document.run)]
        if not document.view:
            options = replace(options, even=state.current.options.even)
        run = run_for(options, document.run)
        with together():
            self.cancel()
            self._playback.pause()
            state.begin(run, options, cursor or END, document.title, document.notes)
            state.charts.enlarged = None
            if play and cursor is None:
                self._playback.play()
        if warnings:
            state.notices.quote(" ".join(warnings))
