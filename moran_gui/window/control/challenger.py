"""Carrying out and judging a student's attempts at a challenge."""

from moran_engine import MoranError, Realisation

from ...diagram.narration import unused_reason
from ...diagram.options import END
from ...diagram.pointer import Hit, Part
from ...lessons.challenge import Attempt, Challenge, Edit, with_selection
from ...lessons.schema import Means
from ..state import together
from ..state.app_state import AppState
from .editor import Editor

_ONLY = {
    Means.ADD: "Here you may only add arrows: start the drag on a line, between the arrows.",
    Means.DELETE: "Here you may only delete arrows: click one.",
    Means.FLIP: "Here you may only switch arrows between neutral and selective: click one.",
}


class Challenger:
    def __init__(self, state: AppState, editor: Editor) -> None:
        self._state = state
        self._editor = editor

    def attempt(self, challenge: Challenge) -> Attempt:
        current = self._state.current
        if challenge.means is Means.SELECTION:
            run = with_selection(challenge.start.run, current.model.selection)
            return Attempt(run, current.options)
        return Attempt(current.run, current.options)

    def remark(self, challenge: Challenge) -> str:
        """Why an arrow that the student has added or changed does nothing, if so."""
        run = self._state.current.run
        for index in challenge.new_arrows(run):
            if not (run.acts[index] or run.is_mark(index)):
                return f" Your arrow is unused, because {unused_reason(run, index)}."
        return ""

    def show(self, attempt: Attempt) -> None:
        """An attempt is no work that the student would want to be asked to save."""
        state = self._state
        with together():
            state.show_run(attempt.run, attempt.options, END)
            state.document.mark_saved()

    def show_solution(self, challenge: Challenge, solution: Attempt) -> None:
        """An arrow that it adds or changes is lit."""
        self.show(solution)
        for index in challenge.new_arrows(solution.run):
            self._state.selection.arrow = index

    def set_selection(self, challenge: Challenge, selection: float) -> None:
        run = with_selection(challenge.start.run, selection)
        self.show(Attempt(run, self._state.current.options))

    def take_click(self, challenge: Challenge, hit: Hit) -> bool:
        action = {Means.DELETE: self._editor.delete, Means.FLIP: self._editor.flip}
        if hit.part != Part.ARROW or challenge.means not in action:
            return False
        self._state.selection.arrow = hit.item
        action[challenge.means]()
        return True

    def keep_to_the_rules(self, challenge: Challenge, before: Realisation) -> None:
        """Past the changes allowed, the last one stands alone. Any other edit is taken back."""
        start, (run, options) = challenge.start.run, self.attempt(challenge)
        count = Edit.between(start, run).count_by(challenge.means)
        if count is None:
            self.show(Attempt(before, options))
            raise MoranError(_ONLY[challenge.means])
        if count > challenge.changes:
            self.show(Attempt(Edit.between(before, run).applied_to(start), options))
        self._state.document.mark_saved()
