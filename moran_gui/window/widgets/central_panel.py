"""The middle of the window: the diagram or an enlarged chart, the sentence, and notices."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedLayout

from ...scene.markup import as_plain
from ..state import AppearanceState, ChartState, watch
from .chart_card import ChartCard
from .diagram_input import InteractiveDiagram
from .parts import MarkupLabel, column, holder, scrolling
from .sentence import Sentence
from .transport import Transport
from .view_bar import ViewBar


class CentralPanel(QFrame):
    """It lays out the parts that it is given. `make_card` makes the enlarged chart of a name."""

    def __init__(
        self,
        appearance: AppearanceState,
        charts: ChartState,
        view_bar: ViewBar,
        diagram: InteractiveDiagram,
        transport: Transport,
        sentence: Sentence,
        make_card: Callable[[str], ChartCard],
    ) -> None:
        super().__init__()
        self._appearance = appearance
        self._charts = charts
        self.view_bar = view_bar
        self.diagram = diagram
        self.transport = transport
        self.sentence = sentence
        self._make_card = make_card
        self.cards: dict[str, ChartCard] = {}
        self._chart_pages: dict[str, QScrollArea] = {}
        self.setObjectName("central")
        self._pages = QStackedLayout()
        self._pages.addWidget(holder(column(view_bar, diagram, transport, spacing=0)))
        self.setLayout(column(self._pages, sentence, margin=5, spacing=0))
        self.setFocusProxy(diagram)
        self.toast = MarkupLabel(role="toast")
        self.toast.setParent(self)
        self.toast.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.toast.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.toast.hide()
        self._toast_timer = QTimer(self, singleShot=True)
        self._toast_timer.timeout.connect(self.toast.hide)
        sentence.narrated.connect(diagram.setAccessibleDescription)
        watch(self._show, appearance, charts)
        self._show()
        sentence.narrate()

    def _page_of(self, name: str) -> QScrollArea:
        if name not in self.cards:
            card = self.cards[name] = self._make_card(name)
            card.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            area = self._chart_pages[name] = scrolling(card)
            card.setAutoFillBackground(False)
            area.viewport().setAutoFillBackground(False)
            self._pages.addWidget(area)
        return self._chart_pages[name]

    def _show(self) -> None:
        presenting, name = self._appearance.presenting, self._charts.enlarged
        self.view_bar.setVisible(not presenting)
        self.transport.setVisible(not presenting)
        pixels = 21 if presenting else self.fontInfo().pixelSize() + 1
        self.sentence.make_room(pixels, 2 if name else 3)
        page = self._pages.indexOf(self._page_of(name)) if name else 0
        if page != self._pages.currentIndex():
            # Left alone, Qt would give the focus, and so the space bar, to the page's first button.
            self.setFocusProxy(self.cards[name] if name else self.diagram)
            self._pages.setCurrentIndex(page)
            self.toast.raise_()
            self.setFocus()

    def show_notice(self, text: str) -> None:
        self.toast.say(text)
        self.toast.setAccessibleName(as_plain(text))
        self._place_toast()
        self.toast.show()
        self.toast.raise_()
        self._toast_timer.start(2500 + 45 * len(text))

    def _place_toast(self) -> None:
        if self._appearance.presenting:
            # In front of a class the picture stays clear, and the notice covers the sentence.
            self.toast.setGeometry(self.sentence.geometry())
            return
        self.toast.setWordWrap(False)
        width = min(self.toast.sizeHint().width() + 4, self.width() - 40)
        self.toast.setWordWrap(True)
        height = self.toast.heightForWidth(width)
        bottom = self.sentence.y() - self.transport.height()
        self.toast.setGeometry((self.width() - width) // 2, bottom - height, width, height)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._place_toast()
