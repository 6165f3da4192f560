"""The middle of the window: the diagram or an enlarged chart, the sentence, and notices."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QRectF, Qt, QTimer
from PySide6.QtGui import QAction, QNativeGestureEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QWidget

from ...diagram.details import Detail
from ...export.qt.painter import qt_colour
from ...lessons.schema import Controls
from ...scene.markup import as_plain
from ..state import ChartState, CurrentPicture, watch
from .changing_labels import FittedLabel
from .chart_card import ChartCard
from .diagram_input import InteractiveDiagram
from .parts import Bay, MarkupLabel, column, holder, row, scrolling_on_card, tool
from .sentence import Sentence
from .transport import Transport
from .view_bar import ViewBar

# In a lower panel, the picture needs the room of the view's summary.
_LEAST_HEIGHT_FOR_SUMMARY = 520
_LEAST_WIDTH = 332
_BAR_HEIGHT, _CORNER = 30, 6
_BAR_CONTROLS = (Controls.VIEW, Controls.EDITING, Controls.ZOOM)


class CentralPanel(QWidget):
    """It lays out the parts that it is given. `make_card` makes the enlarged chart of a name."""

    def __init__(
        self,
        current: CurrentPicture,
        charts: ChartState,
        view_bar: ViewBar,
        diagram: InteractiveDiagram,
        transport: Transport,
        sentence: Sentence,
        more: QAction,
        make_card: Callable[[str], ChartCard],
    ) -> None:
        super().__init__()
        self._current = current
        self._charts = charts
        self.view_bar = view_bar
        self.diagram = diagram
        self.transport = transport
        self.sentence = sentence
        self._make_card = make_card
        self.cards: dict[str, ChartCard] = {}
        self._chart_pages: dict[str, QWidget] = {}
        self._arranged: object = None
        self.summary = FittedLabel()
        self.summary.setContentsMargins(40, 0, 40, 0)
        self.more = tool(more)
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self._view_bar_bay = Bay(view_bar, _BAR_HEIGHT)
        rows = self._view_bar_bay, self.summary.bay, diagram, transport
        self._diagram_page = holder(column(*rows, spacing=0))
        self._chart_stack = QStackedWidget()
        for page in (self._diagram_page, self._chart_stack):
            page.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self._sentence_row = holder(row(sentence.bay, self.more, spacing=2))
        pages = row(self._diagram_page, self._chart_stack, spacing=0)
        self.setLayout(column(pages, self._sentence_row, margin=_CORNER, spacing=0))
        self.setMinimumWidth(_LEAST_WIDTH)
        self.setFocusProxy(diagram)
        self.toast = MarkupLabel(role="toast")
        self.toast.setParent(self)
        self.toast.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.toast.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.toast.hide()
        self._toast_timer = QTimer(self, singleShot=True)
        self._toast_timer.timeout.connect(self.toast.hide)
        sentence.narrated.connect(diagram.setAccessibleDescription)
        current.watch_look(self._show)
        watch(self._show, charts)
        self._show()
        sentence.narrate()

    def _page_of(self, name: str) -> QWidget:
        if name not in self.cards:
            card = self.cards[name] = self._make_card(name)
            card.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            self._chart_pages[name] = scrolling_on_card(card)
            self._chart_stack.addWidget(self._chart_pages[name])
        return self._chart_pages[name]

    def _show_pages(self) -> None:
        name, beside = self._charts.enlarged, self._charts.beside
        if (name, beside) == self._arranged:
            return
        self._arranged = name, beside
        # Left alone, Qt would give the focus, and so the space bar, to the page's first button.
        if name:
            self._chart_stack.setCurrentWidget(self._page_of(name))
        self._chart_stack.setVisible(bool(name))
        self._diagram_page.setVisible(beside or not name)
        self.setFocusProxy(self.cards[name] if name and not beside else self.diagram)
        self.toast.raise_()
        self.setFocus()

    def _show(self) -> None:
        current = self._current
        presenting, pixels = current.presenting, self.fontInfo().pixelSize()
        self._view_bar_bay.setVisible(not presenting and any(map(current.offers, _BAR_CONTROLS)))
        self.transport.setVisible(not presenting and current.offers(Controls.PLAYBACK))
        roomy = self.height() >= _LEAST_HEIGHT_FOR_SUMMARY
        self.summary.bay.setVisible(roomy and not (presenting or current.in_lesson))
        self.summary.make_room(pixels, 2)
        self.summary.say(current.view.summary(current.request))
        self.more.setVisible(not presenting and current.request.shows(Detail.SENTENCE))
        lines = 4 if current.preferences.long_sentences else 2
        self.sentence.make_room(21 if presenting else pixels + 2, lines)
        self._show_pages()

    def show_notice(self, text: str) -> None:
        self.toast.say(text)
        self.toast.setAccessibleName(as_plain(text))
        self._place_toast()
        self.toast.show()
        self.toast.raise_()
        self._toast_timer.start(2500 + 45 * len(text))

    def _place_toast(self) -> None:
        """A notice takes the sentence's place, so that the picture and its legend stay clear."""
        room = self._sentence_row.geometry()
        room.setTop(min(room.top(), room.bottom() - self.toast.heightForWidth(room.width())))
        self.toast.setGeometry(room)

    def _pinches_diagram(self, event: QNativeGestureEvent) -> bool:
        point = self.diagram.mapFromGlobal(event.globalPosition()).toPoint()
        is_over = self.diagram.isVisible() and self.diagram.rect().contains(point)
        return is_over and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture

    def event(self, event: QEvent) -> bool:
        """On the diagram's behalf: there, such a method would be called twice in every frame."""
        if isinstance(event, QNativeGestureEvent) and self._pinches_diagram(event):
            self.diagram.pinch(event)
            return True
        if event.type() == QEvent.Type.DevicePixelRatioChange:
            self.diagram.ask_for_frame()
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """A style sheet would draw the whole card for any label on it that changes."""
        style = self._current.style
        with QPainter(self) as painter:
            if self.rect().adjusted(_CORNER, _CORNER, -_CORNER, -_CORNER).contains(event.rect()):
                painter.fillRect(event.rect(), qt_colour(style.background))
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(qt_colour(style.faint))
            painter.setBrush(qt_colour(style.background))
            painter.drawRoundedRect(
                QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), _CORNER, _CORNER
            )

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._show()
        self._place_toast()
