"""Working out, off the window's thread, what a large run needs to be shown."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace

from moran_engine import Realisation

from ...diagram.options import END, ViewOptions
from ...diagram.request import PictureRequest, RunCache
from ...views import VIEWS
from ..state.app_state import AppState
from .jobs import Jobs

# With more arrows than this, tracing or rereading a run could cost the window a frame.
_LARGE_ARROWS = 200_000


def prepared(run: Realisation) -> Realisation:
    """Work out what the first frame of any view will need."""
    _ = run.final, run.descent.state(0), run.targets, run.defining_roles, run.merged, run.settled
    return run


def prepare(cache: RunCache, options: ViewOptions) -> RunCache:
    """Fill a cache by doing once what the window is about to do."""
    run, view = prepared(cache.run), VIEWS[options.name]
    request = PictureRequest(cache, options.fitted(run), END, width=200, height=200)
    for now in (request.at(0.0), request):
        view.playback_path(now)
        view.sentence(now)
    # The chart of the run uses this one, even where the view shows all arrows.
    cache.axis(view.axis(request).even, options.unused)
    view.build(request)
    view.build(replace(request, cursor=request.cursor._replace(stage=0.0)))
    return cache


class Preparer:
    """Of the changes that wait, only the newest is worked out."""

    def __init__(self, state: AppState, jobs: Jobs) -> None:
        self._state = state
        self._jobs = jobs
        self._ticket = 0
        self._wanted: tuple[RunCache, ViewOptions] | None = None

    @property
    def options(self) -> ViewOptions:
        """Those on show, or those that soon will be."""
        if self._wanted and self._wanted[0] is self._state.document.cache:
            return self._wanted[1]
        return self._state.current.options

    def when_ready(self, options: ViewOptions, show: Callable[[], object]) -> None:
        """Call `show` once the run can be drawn with these options: at once, unless it is large."""
        cache = self._state.document.cache
        self._ticket = ticket = self._ticket + 1
        if len(cache.run.events) <= _LARGE_ARROWS:
            show()
            return
        self._wanted, copy = (cache, options), cache.copy()

        def finished(future: Future[RunCache | None]) -> None:
            if ticket == self._ticket:
                self._wanted = None
                if (filled := future.result()) and cache is self._state.document.cache:
                    cache.adopt(filled)
                    show()

        self._jobs.submit(
            "run", lambda: prepare(copy, options) if ticket == self._ticket else None, finished
        )
