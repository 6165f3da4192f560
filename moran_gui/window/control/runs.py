"""Which run is shown, in which model and view."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from typing import Any

from moran_engine import Labelled, MoranError, Realisation, simulate
from moran_engine.checks import MAX_REALISATION_SIZE, size_within
from moran_engine.files.document import Document
from moran_engine.models.catalogue import Model, TypedModel
from moran_engine.origin import Condition
from moran_engine.random.stream import checked_run, chosen_seed
from moran_engine.simulation.conditioning import checked_condition, outcome_of
from moran_engine.simulation.editing import reread, with_model
from moran_engine.simulation.seeded import ordinary_run
from moran_engine.simulation.single import is_quick

from ...charts.plot import RunRequest
from ...diagram.options import END, Cursor, ViewOptions, unfitting_fields, usual_k, view_from
from ...scene.markup import escaped
from ...views import VIEWS, model_for, rereading_words, run_for
from .jobs import Jobs
from .playback import Playback
from .state import State


def prepared(run: Realisation) -> Realisation:
    """Work out now, off the window's thread, what the first frame will need."""
    _ = run.final, run.targets, run.defining_roles, run.merged, run.births
    return run


class Runs:
    """`may_discard` asks the user about unsaved work."""

    def __init__(
        self, state: State, jobs: Jobs, playback: Playback, may_discard: Callable[[], bool]
    ) -> None:
        self._state, self._jobs, self._playback = state, jobs, playback
        self.may_discard, self._ticket = may_discard, 0

    def make(
        self, model: Model, work: Callable[[], Realisation], show: Callable[[Realisation], None]
    ) -> None:
        """Make a run and show it, unless another has been asked for meanwhile."""
        state = self._state
        self._ticket = ticket = self._ticket + 1
        if is_quick(model):
            show(work())
            return

        def finished(future: Future[Realisation | None]) -> None:
            if ticket == self._ticket:
                if future.exception():
                    state.update(busy=False, model=state.run.model)
                if (run := future.result()) is not None:
                    show(run)

        state.update(busy=True, model=model)
        self._jobs.submit(
            "run", lambda: prepared(work()) if ticket == self._ticket else None, finished
        )

    def cancel(self) -> None:
        self._ticket += 1
        self._state.update(busy=False, model=self._state.run.model)

    def _options_for(self, run: Realisation, view: str | None = None) -> ViewOptions:
        options = replace(self._state.options, name=view or self._state.options.name)
        if model_for(options, run) == run.model:
            return options
        title = VIEWS[options.name].title
        self._state.noticed.emit(f"“{title}” needs another model, so this is the plain view.")
        return replace(options, name="plain")

    def _start(
        self,
        model: Model,
        work: Callable[[], Realisation],
        countable: bool = False,
        view: str | None = None,
    ) -> None:
        state = self._state

        def show(run: Realisation) -> None:
            options = replace(self._options_for(run, view).for_other_arrows(), draws=())
            if run.size != state.run.size:
                options = replace(options, k=usual_k(run.size))
            state.countable = countable
            state.begin(run, options, Cursor())
            self._playback.seek(0)
            self._playback.play()

        self.make(model, work, show)

    def fresh(self, model: Model | None = None, run: int | None = None) -> None:
        """The seed's next run, or that of a given number."""
        state = self._state
        if self.may_discard():
            wanted, seed = model or state.model, state.seed
            number = state.next_run if run is None else checked_run(run)
            countable = run is None or model is not None
            state.next_run = max(state.next_run, number + 1)
            self._start(wanted, lambda: simulate(wanted, seed, number), countable)

    def set_seed(self, seed: int | None) -> None:
        seed, state = chosen_seed(seed), self._state
        if self.may_discard():
            state.mark_saved()
            state.seed, state.next_run = seed, 0
            self.fresh()

    def set_model(self, model: Model) -> None:
        """Keep the arrows wherever that makes sense: always if they were not made by a seed."""
        state, run = self._state, self._state.run
        size_within(model.size, MAX_REALISATION_SIZE, "a realisation")
        by_hand = run.origin.how in ("edited", "given", "transformed")
        if model.size != run.size or (model.selection != run.model.selection and not by_hand):
            self.fresh(model, run.origin.run if run.origin.how == "simulated" else None)
        elif model.selection != run.model.selection:
            self._reread(model, lambda: with_model(run, model))
        elif model != state.model:
            self._reread(model, lambda: reread(run, model))

    def _reread(
        self, model: Model, work: Callable[[], Realisation], view: str | None = None
    ) -> None:
        """Show the run in another model. If a `view` asked for that, say so."""
        state, before = self._state, self._state.run

        def show(run: Realisation) -> None:
            # The end stays the end, wherever the other model puts it.
            over = state.cursor.moment > len(state.run.arrows)
            moment = len(run.arrows) + 1.0 if over else state.cursor.moment
            options = self._options_for(run, view)
            stage = state.cursor.stage if options.name == state.options.name else 0.0
            state.show_run(run, options, Cursor(moment, stage))
            if view:
                state.noticed.emit(f"Switched to {rereading_words(before, run)}")

        self.make(model, work, show)

    def show_labels(self) -> None:
        """Go to the plain view of the labelled model, on the same arrows."""
        self.set_view("plain")
        model = self._state.run.model
        if isinstance(model, TypedModel):
            labelled, run = Labelled(model.size, model.selection), self._state.run
            self._reread(labelled, lambda: reread(run, labelled), "plain")

    def flip_type(self, position: int) -> None:
        run = self._state.run
        if isinstance(run.model, TypedModel) and run.types:
            flipped = "B" if run.types[position - 1] == "A" else "A"
            types = run.types[: position - 1] + flipped + run.types[position:]
            self.set_model(replace(run.model, k=None, types=types))

    def set_view(self, name: str) -> None:
        state, run = self._state, self._state.run
        state.update(enlarged=None)
        if name == state.options.name:
            return
        options = replace(state.options, name=name)
        model = model_for(options, run)
        if model == run.model:
            editing = state.editing and VIEWS[name].editable
            state.update(
                options=options, cursor=Cursor(state.cursor.moment), hover=None, editing=editing
            )
        else:
            self._reread(model, lambda: reread(run, model), name)

    def ask_for(self, condition: Condition, short: bool = False) -> None:
        """A run with this outcome. With no condition, a short one keeps the present outcome."""
        state, model = self._state, self._state.model
        if condition == Condition() and not short:
            self.fresh()
            return
        condition = checked_condition(
            model, outcome_of(state.run) if condition == Condition() else condition
        )
        if not self.may_discard():
            return
        seed, number = state.seed, state.next_run
        state.next_run += 1
        about_targets = condition.targets is not None or condition.selective_count is not None
        view = (
            "defining"
            if about_targets and state.options.name in ("plain", "construction")
            else None
        )
        wanted: dict[str, Any] = vars(condition)
        state.update(enlarged=None)
        self._start(model, lambda: simulate(model, seed, number, short=short, **wanted), view=view)

    def grant(self, run_request: RunRequest) -> None:
        """Answer a click on a chart."""
        state, model, seed, number = (
            self._state,
            self._state.model,
            self._state.seed,
            run_request.run,
        )
        if run_request.draws:
            self.set_view("construction")
            state.set_options(draws=run_request.draws)
            state.update(enlarged=None, cursor=Cursor(state.cursor.moment))
            self._playback.play()
        elif number is not None:
            if self.may_discard():
                state.update(enlarged=None)
                self._start(model, lambda: ordinary_run(model, seed, number, "picked"))
                state.noticed.emit(
                    f"Run {number:,} is the first of those counted with this outcome."
                )
        elif run_request.condition is None:
            raise MoranError("No run counted so far has taken this long. Add more runs.")
        else:
            self.ask_for(run_request.condition)
            state.noticed.emit("No run counted has this outcome, so here is one conditioned on it.")

    def make_label_fix(self, label: int) -> None:
        """Shift so that this label fixes on the right."""
        ancestor = self._state.run.ancestor
        if ancestor is None:
            raise MoranError("This run has not fixed, so no shift can make a label fix.")
        self._state.set_options(shift=(label - ancestor) % self._state.run.size)

    def show_paper_case(self) -> None:
        """Label N fixes on the left, and the shift d makes label d fix on the right."""
        size = self._state.model.size
        if isinstance(self._state.model, Labelled):
            self._state.set_options(shift=max(1, round(5 * size / 8)))
            self.ask_for(Condition(ancestor=size), short=size > 5)

    def open(self, document: Document, play: bool = False) -> None:
        """Show a document as it was saved. Whoever calls this has asked about unsaved work."""
        self.cancel()
        self._playback.pause()
        state = self._state
        options, cursor = view_from(document.view, document.run)
        warnings = [*document.warnings, *unfitting_fields(document.view, options, document.run)]
        if not document.view:
            options = replace(options, even=state.options.even)
        state.countable = False
        state.begin(
            run_for(options, document.run), options, cursor or END, (document.title, document.notes)
        )
        state.update(enlarged=None)
        if warnings:
            state.noticed.emit(escaped(" ".join(warnings)))
        if play and cursor is None:
            self._playback.play()
