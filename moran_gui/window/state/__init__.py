"""The small states that the window shows. They know no widget and no Qt."""

from .appearance import AppearanceState, Preferences
from .current import CurrentPicture
from .document import DocumentState
from .notices import Notices
from .observable import Event, together, watch
from .viewing import (
    ChartState,
    CursorState,
    LessonState,
    PlaybackState,
    PointerState,
    SelectionState,
    ViewState,
)

__all__ = [
    "AppearanceState",
    "ChartState",
    "CurrentPicture",
    "CursorState",
    "DocumentState",
    "Event",
    "LessonState",
    "Notices",
    "PlaybackState",
    "PointerState",
    "Preferences",
    "SelectionState",
    "ViewState",
    "together",
    "watch",
]
