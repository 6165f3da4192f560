"""What a click on the diagram means, whether it came from the mouse or the keyboard."""

from moran_engine import MoranError

from ...diagram.pointer import EVENT_PARTS, Hit, Part
from ...lessons.schema import Controls
from ..state import together
from ..state.app_state import AppState
from .runs import Runs
from .tasks import TaskController
from .views import ViewController


class Clicks:
    def __init__(
        self, state: AppState, runs: Runs, views: ViewController, tasks: TaskController
    ) -> None:
        self._state = state
        self._runs = runs
        self._views = views
        self._tasks = tasks

    def click(self, hit: Hit | None, extend: bool = False) -> None:
        """A lesson's question comes first, then what all views of a run share, then the view."""
        view = self._state.current.view
        if hit is None and self._state.lesson.controls is not None:
            self._state.selection.arrow = None
        elif hit is None:
            self.clear()
        elif self._tasks.take_click(hit) or hit.part == Part.BRANCH:
            return
        elif not (view.shows_run and self._takes_as_in_any_view(hit)):
            self._views.apply(view.click(self._views.situation, hit, extend))

    def _takes_as_in_any_view(self, hit: Hit) -> bool:
        selection, current = self._state.selection, self._state.current
        if hit.part in EVENT_PARTS:
            selection.arrow = None if selection.arrow == hit.item else hit.item
        elif selection.picked is not None:
            selection.picked = tuple(sorted(set(selection.picked) ^ {hit.position}))
        elif hit.part == Part.TOP and current.run.types and current.offers(Controls.EDITING):
            self._runs.flip_type(hit.position)
        else:
            return False
        return True

    def clear(self) -> None:
        state = self._state
        with together():
            state.set_options(state.current.options.without_selections())
            state.selection.arrow = None
            state.selection.picked = None

    def escape(self) -> None:
        """Clear what is selected; else leave editing or the large chart; else stop presenting."""
        state, options = self._state, self._state.current.options
        selected = state.selection.arrow is not None or state.selection.picked is not None
        if state.lesson.course_shown:
            state.lesson.course_shown = False
        elif state.lesson.controls is not None and state.selection.arrow is None:
            # What a step has set up is not the student's to clear by accident.
            state.appearance.presenting = False
        elif selected or options != options.without_selections():
            self.clear()
        elif state.viewing.editing or (state.charts.enlarged and not state.appearance.presenting):
            with together():
                state.viewing.editing = False
                state.charts.enlarged = None
        else:
            state.appearance.presenting = False

    def point_along(self, direction: int) -> None:
        """Move the keyboard's pointer to the next line."""
        pointer, current = self._state.pointer, self._state.current
        if pointer.hover and pointer.hover.position:
            position = (pointer.hover.position + direction - 1) % current.run.size + 1
        else:
            position = 1 if direction > 0 else current.run.size
        pointer.hover = Hit(Part.LINE, position, current.cursor.moment)

    def click_pointed(self, part: Part, extend: bool = False) -> None:
        hover = self._state.pointer.hover
        if hover is None or not hover.position:
            raise MoranError("Point at a line first, with [ and ].")
        self.click(Hit(part, hover.position, hover.moment if part == Part.LINE else 0), extend)
        self._state.pointer.hover = hover
