"""The sentence under the picture: what is pointed at, or else what has just happened."""

from PySide6.QtCore import QTimer, Signal

from ...diagram.details import Detail
from ...diagram.pointer import Hit, Part
from ...scene.markup import as_plain, first_sentence
from ..state import ChartState, CurrentPicture, PointerState, SelectionState, watch
from .changing_labels import FittedLabel

_READING_MILLISECONDS = 200


class Sentence(FittedLabel):
    """It shows the first sentence of all that there is to say, unless the user wants the `whole`.

    `narrated` carries what has just happened, in plain text, whatever is pointed at.
    """

    narrated = Signal(str)

    def __init__(
        self,
        current: CurrentPicture,
        pointer: PointerState,
        selection: SelectionState,
        charts: ChartState,
    ) -> None:
        super().__init__()
        self._current = current
        self._pointer = pointer
        self._selection = selection
        self._charts = charts
        self._pause = QTimer(self, singleShot=True, interval=_READING_MILLISECONDS)
        self._pause.timeout.connect(self._catch_up)
        self.whole = ""
        self._behind = False
        self._narrated_count = 0, 0
        self._narrated: object = None
        current.watch_look(self.narrate)
        current.watch_playhead(self._follow)
        watch(self.narrate, pointer, selection, charts)

    def _count(self) -> tuple[int, int]:
        request = self._current.request
        return request.count, int(min(request.cursor.stage, request.run.size))

    def _follow(self) -> None:
        """Words that changed with every frame could not be read, and would cost the frames."""
        self._behind = self._narrated != (self._current.request, self._current.playing)
        if self._current.playing and self._count() == self._narrated_count:
            return
        if not (self._pause.isActive() and self._current.playing):
            self._catch_up()

    def _catch_up(self) -> None:
        if self._behind:
            self._behind = False
            self._pause.start()
            self.narrate()

    def _about_pointer(self) -> str | None:
        current, pointer, selected = self._current, self._pointer, self._selection.arrow
        if pointer.chart_text:
            return pointer.chart_text
        if not current.request.shows(Detail.SENTENCE):
            return ""
        if self._charts.enlarged and not self._charts.beside:
            return "" if current.presenting else "Point at the chart for its numbers."
        if pointer.hover:
            return current.view.explain(current.request, pointer.hover)
        if selected is not None and current.view.shows_run and not current.playing:
            return current.view.explain(current.request, Hit(Part.ARROW, item=selected))
        return None

    def narrate(self) -> None:
        self._narrated_count = self._count()
        self._narrated = self._current.request, self._current.playing
        happened = self._current.view.sentence(self._current.request)
        self.narrated.emit(as_plain(happened))
        pointed = self._about_pointer()
        self.whole = happened if pointed is None else pointed
        self.say(
            self.whole if self._current.preferences.long_sentences else first_sentence(self.whole)
        )
