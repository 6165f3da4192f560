"""Small widgets and layouts that the panels are made of."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QByteArray, QEvent, QRectF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QAction, QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from ...scene.markup import as_html

STRETCH = None
Item = QWidget | QLayout | None
_WINDOW_FRAME = QSize(4, 36)
ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_ARROW_KEYS = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down)


def _filled(layout: QBoxLayout, items: tuple[Item, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item)
        else:
            layout.addLayout(item)
    return layout


def row(*items: Item, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: Item, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class Bay(QWidget):
    """A strip for content that changes often, which then doesn't lay out the whole window anew."""

    def __init__(self, content: QWidget, height: int = 0) -> None:
        super().__init__()
        self._content = content
        content.setParent(self)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(height)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._content.resize(self.size())


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


def scrolling_on_card(content: QWidget) -> QScrollArea:
    """It lets the background of what it stands on show through."""
    area = scrolling(content)
    content.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableSize() - _WINDOW_FRAME
    window.resize(room.boundedTo(QSize(width, height)))


def claims_key(event: QEvent, *others: Qt.Key) -> bool:
    """Keep an arrow key, or one of `others`, from the window's shortcuts."""
    asked = event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)
    if asked and isinstance(event, QKeyEvent) and event.key() in (*_ARROW_KEYS, *others):
        event.accept()
        return True
    return False


class MarkupLabel(QLabel):
    """A label of markup. Whatever else its text holds is escaped, and so stays text."""

    def __init__(self, text: str = "", role: str = "", wrap: bool = True) -> None:
        super().__init__()
        self.markup = ""
        self.setObjectName(role)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setWordWrap(wrap)
        self.say(text)

    def say(self, text: str) -> None:
        if text != self.markup:
            self.markup = text
            paragraphs = (as_html(" ".join(part.split())) for part in text.strip().split("\n\n"))
            self.setText("<br><br>".join(paragraphs))


class Formula(QWidget):
    """A typeset formula, which shrinks to fit."""

    def __init__(self) -> None:
        super().__init__()
        self._renderer, self._zoom = QSvgRenderer(self), 1.0
        self.setFixedHeight(0)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_formula(self, tex: str, svg: bytes, colour: str, zoom: float = 1.0) -> None:
        self.setAccessibleName(tex)
        self._zoom = zoom
        if svg:
            self._renderer.load(QByteArray(svg.replace(b"currentColor", colour.encode())))
        self.setFixedHeight(int(self._renderer.viewBoxF().height() * zoom) + 4 if svg else 0)
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        size = self._renderer.viewBoxF().size()
        size *= min(self._zoom, self.width() / (size.width() or 1))
        place = (self.width() - size.width()) / 2, (self.height() - size.height()) / 2
        with QPainter(self) as painter:
            self._renderer.render(painter, QRectF(*place, size.width(), size.height()))


def button(title: str, pressed: Callable[[], object], tip: str = "") -> QPushButton:
    widget = QPushButton(title)
    widget.setToolTip(tip)
    widget.setAccessibleName(title)
    widget.setAutoDefault(False)
    # A click leaves the focus on the diagram, so that the space bar still plays.
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.clicked.connect(lambda: pressed())
    return widget


def tool(action: QAction, with_text: bool = False) -> QToolButton:
    widget = QToolButton()
    widget.setDefaultAction(action)
    widget.setAccessibleName(action.iconText())
    widget.setIconSize(QSize(18, 18) if with_text else QSize(20, 20))
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if with_text:
        widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return widget


def menu_button(name: str) -> QToolButton:
    """A button that opens its menu, which is still to be filled."""
    widget = QToolButton()
    widget.setAccessibleName(name)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    widget.setMenu(QMenu(widget))
    return widget


def set_role(widget: QWidget, role: str) -> None:
    """Change which rule of the style sheet dresses a widget."""
    if widget.objectName() != role:
        widget.setObjectName(role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def show_words(tools: Iterable[QToolButton], shown: bool) -> None:
    """Where room is short, a button is only its icon, and its tip has the words."""
    styles = Qt.ToolButtonStyle
    for widget in tools:
        style = styles.ToolButtonTextBesideIcon if shown else styles.ToolButtonIconOnly
        if widget.toolButtonStyle() != style:
            widget.setToolButtonStyle(style)


class Slider(QSlider):
    def __init__(self, name: str, moved: Callable[[int], object]) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(name)
        self.setToolTip(name)
        self.setPageStep(1)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.valueChanged.connect(moved)

    def show_value(self, value: int, least: int, most: int) -> None:
        with QSignalBlocker(self):
            self.setRange(least, most)
            if not self.isSliderDown():
                self.setValue(value)

    def event(self, event: QEvent) -> bool:
        return claims_key(event) or super().event(event)


class Section(QWidget):
    """A heading that opens to show its content."""

    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__()
        self._title, self._content = title, content
        self.header = QToolButton()
        self.header.setObjectName("section")
        self.header.setAccessibleName(title)
        self.header.setCheckable(True)
        self.header.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.header.toggled.connect(self._open)
        self.setLayout(column(self.header, content, spacing=4))
        self._open(False)

    def _open(self, opened: bool) -> None:
        self.header.setText(f"{'▾' if opened else '▸'} {self._title}")
        self._content.setVisible(opened)
