"""The status line, which says where the run on show came from."""

import contextlib

from PySide6.QtWidgets import QSizePolicy, QStatusBar

from moran_engine import MoranError
from moran_engine.origin import Made

from ...diagram.narration import probability_sentence, provenance
from ..state import DocumentState, watch
from .parts import MarkupLabel


class StatusLine(QStatusBar):
    def __init__(self, document: DocumentState) -> None:
        super().__init__()
        self._document = document
        self.words = MarkupLabel(wrap=False)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.words.setIndent(6)
        self.addWidget(self.words, 1)
        self.setSizeGripEnabled(False)
        watch(self._show, document)
        self._show()

    def _show(self) -> None:
        run = self._document.run
        text = provenance(run)
        text = f"{text[0].upper()}{text[1:]}."
        if run.origin.condition and run.origin.how in (Made.CONDITIONED, Made.PICKED):
            # Read in another model, the run no longer has that outcome.
            with contextlib.suppress(MoranError):
                text += f" {probability_sentence(run.model, run.origin.condition)}"
        self.words.say("Simulating…" if self._document.busy else text)
