"""The moments of a run at which a stepped export stops."""

from moran_engine import MoranError

from ..diagram.options import Cursor
from ..diagram.request import PictureRequest
from ..views import VIEWS
from .settings import Settings
from .source import ExportSource

MAX_STEPS = 200


def step_cursors(source: ExportSource, request: PictureRequest, settings: Settings) -> list[Cursor]:
    """From the start to the end of the extent, with both."""
    view, by_events = VIEWS[source.options.name], settings.step_by == "events"
    path = view.event_path(request) if by_events else view.playback_path(request)
    first, last = source.progress_range(path, settings)
    cursors = [path.cursor(first, Cursor())]
    while len(cursors) <= MAX_STEPS:
        following = (path.jumped if by_events else path.stepped)(cursors[-1], 1)
        if following == cursors[-1] or path.progress(following) >= last:
            break
        cursors.append(following)
    end = path.cursor(last, Cursor())
    if path.progress(cursors[-1]) < last:
        cursors.append(end)
    if len(cursors) > MAX_STEPS:
        fewer = "" if by_events else "step by events, "
        raise MoranError(
            f"That would be more than {MAX_STEPS} steps. Choose a shorter run, {fewer}"
            "or a stretch of this one."
        )
    return cursors
