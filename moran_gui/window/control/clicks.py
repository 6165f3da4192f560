"""What a click on the diagram means, whether it came from the mouse or the keyboard."""

from moran_engine import MoranError
from moran_engine.lineages.tracing import checked_sample
from moran_engine.simulation.construction import random_draws

from ...diagram.options import Cursor
from ...diagram.request import Hit
from ...views.construction import drawn_so_far, draws_of
from .lessons import LessonController
from .playback import Playback
from .runs import Runs
from .state import State


class Clicks:
    def __init__(
        self, state: State, runs: Runs, playback: Playback, tutor: LessonController
    ) -> None:
        self._state, self._runs, self._playback, self._tutor = state, runs, playback, tutor

    def click(self, hit: Hit | None, extend: bool = False) -> None:
        state, view = self._state, self._state.options.name
        if hit is None:
            self.clear()
        elif self._tutor.take_click(hit) or hit.part == "branch":
            return
        elif view == "construction":
            self._draw_next(hit.position)
        elif hit.part == "arrow":
            state.update(selected=None if state.selected == hit.item else hit.item)
        elif state.picked is not None:
            state.update(picked=tuple(sorted(set(state.picked) ^ {hit.position})))
        elif hit.part == "top" and state.run.types:
            self._runs.flip_type(hit.position)
        elif view == "cyclic" and hit.part != "line":
            self._runs.make_label_fix(state.position_as_shown(hit))
        elif view in ("asg", "genealogy"):
            self._sample(hit, extend)
        elif view in ("plain", "defining") and not state.editing:
            individual = hit.position, int(min(hit.moment, state.request.count))
            state.set_options(
                individual=None if individual == state.options.individual else individual
            )

    def clear(self) -> None:
        self._state.set_options(individual=None)
        self._state.update(selected=None, picked=None)

    def point_along(self, direction: int) -> None:
        """Move the keyboard's pointer to the next line."""
        state = self._state
        position = state.hover.position if state.hover and state.hover.position else (direction < 0)
        position = (position + direction - 1) % state.run.size + 1
        state.update(hover=Hit("line", position, state.cursor.moment))

    def click_pointed(self, part: str, extend: bool = False) -> None:
        hover = self._state.hover
        if hover is None or not hover.position:
            raise MoranError("Point at a line first, with [ and ].")
        self.click(Hit(part, hover.position, hover.moment if part == "line" else 0), extend)
        self._state.update(hover=hover)

    def _sample(self, hit: Hit, extend: bool) -> None:
        state = self._state
        if extend:
            sample = set(state.view.sample(state.request)) ^ {hit.position}
            self.set_sample(tuple(sorted(sample)), state.options.sample_after)
        else:
            after = None if hit.part == "bottom" else int(min(hit.moment, len(state.run.arrows)))
            self.set_sample((hit.position,), after)

    def set_sample(self, sample: tuple[int, ...], after: int | None) -> None:
        state = self._state
        state.set_options(sample=checked_sample(sample, state.run.size), sample_after=after)
        if state.options.name == "asg":
            self._playback.seek(0)
            self._playback.play()

    def _draw_next(self, position: int) -> None:
        state = self._state
        draws, so_far = draws_of(state.request), drawn_so_far(state.request)
        if position in so_far:
            raise MoranError(f"Position {position} has been drawn already; the draws are distinct.")
        # The later draws keep their number; one that was this position takes the one passed over.
        later = [
            draws[len(so_far)] if draw == position else draw for draw in draws[len(so_far) + 1 :]
        ]
        if len(so_far) == len(draws):
            state.noticed.emit(f"One draw more than chance gave: now $Y = {len(so_far)}$.")
        self._playback.pause()
        state.set_options(draws=(*so_far, position, *later))
        state.move_to(Cursor(state.cursor.moment, len(so_far) + 1.0))

    def draw_afresh(self) -> None:
        """Let chance choose Y and the positions anew."""
        state = self._state
        state.next_run += 1
        state.set_options(draws=random_draws(state.run.model, state.seed, state.next_run))
        self._playback.seek(0)
        self._playback.play()
