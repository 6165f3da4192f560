"""A lesson's words. A term has the look of what it names, lights that up, and opens its meaning."""

from PySide6.QtCore import QEvent, Qt, Signal

from ...lessons.glossary import Term
from ...lessons.links import Terms, on_one_line
from ...scene.markup import as_html, as_plain
from ..state import CurrentPicture, PointerState
from .parts import MarkupLabel


class Prose(MarkupLabel):
    """It takes no room while it has nothing to say. `asked` carries the term that was clicked."""

    asked = Signal(object)

    def __init__(self, current: CurrentPicture, pointer: PointerState, role: str = "prose") -> None:
        super().__init__(role=role)
        self._current = current
        self._pointer = pointer
        self._terms: list[Term] = []
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
        self.linkHovered.connect(self._light)
        self.linkActivated.connect(self._open)

    def _link(self, words: str, term: Term) -> str:
        colour, dash = term.look(self._current.request)
        colour = self._current.style.for_text(colour)
        self._terms.append(term)
        look = f"color: {colour}; font-weight: bold; text-underline-style: {dash or 'solid'}"
        if words[-1].isdecimal():
            words = words.replace(" ", "\N{NO-BREAK SPACE}")
        return f'<a href="{len(self._terms) - 1}" style="{look}">{as_html(words)}</a>'

    def show_text(self, text: str, terms: Terms) -> None:
        self.markup, self._terms = terms.unlinked(text), []
        paragraphs = (
            "".join(
                self._link(words, term) if term else as_html(words)
                for words, term in terms.pieces(on_one_line(paragraph))
            )
            for paragraph in text.strip().split("\n\n")
        )
        self.setText('<p style="margin: 9px 0 0 0">'.join(paragraphs))
        self.setAccessibleName(as_plain(self.markup))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if self._terms else Qt.FocusPolicy.NoFocus)
        self.setVisible(bool(text))

    def _light(self, link: str) -> None:
        self._pointer.lit = self._terms[int(link)].lights(self._current.request) if link else None

    def _open(self, link: str) -> None:
        self._light(link)
        self.asked.emit(self._terms[int(link)])

    def leaveEvent(self, _event: QEvent) -> None:
        self._light("")
