"""The window's colours, taken from the diagram's style."""

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from ...scene.style import Style, legible_on, mix

_RIGHT = "#2e9e5b"


def panel_colour(style: Style) -> str:
    return mix(style.background, style.muted, 0.075)


def field_colour(style: Style) -> str:
    """In the dark, Qt's outlines can't be seen, so fields are set off by being lighter."""
    return mix(style.background, style.muted, 0.22) if style.dark else style.background


def apply_palette(style: Style) -> None:
    palette, role = QPalette(QColor(panel_colour(style))), QPalette.ColorRole
    for colour, roles in {
        panel_colour(style): (role.Window, role.AlternateBase),
        field_colour(style): (role.Base, role.Button, role.ToolTipBase),
        style.ink: (role.WindowText, role.Text, role.ButtonText, role.ToolTipText),
        style.muted: (role.PlaceholderText,),
        style.strong: (role.Highlight, role.Link, role.Accent),
        legible_on(style.strong): (role.HighlightedText,),
    }.items():
        for one in roles:
            palette.setColor(one, QColor(colour))
    for one in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, one, QColor(style.faded(style.muted, 0.35)))
    QApplication.setPalette(palette)


def style_sheet(style: Style) -> str:
    tint, rim = style.faded(style.strong, 0.86), mix(style.faint, style.muted, 0.25)
    large = "font-size: 21px;" if style.zoom > 1 else ""
    return f"""
    QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 3px 5px; }}
    QPushButton {{ border: 1px solid {rim}; border-radius: 5px; padding: 4px 10px;
        background: {style.background}; }}
    QToolButton:hover, QPushButton:hover {{ background: {tint}; }}
    QToolButton:checked, QPushButton:checked {{ background: {tint}; border-color: {style.strong}; }}
    QToolButton:focus, QPushButton:focus {{ border-color: {style.ink}; }}
    QToolButton::menu-indicator {{ image: none; }}
    #primary {{ background: {style.strong}; color: {legible_on(style.strong)}; font-weight: bold; }}
    #primary:hover {{ background: {mix(style.strong, style.ink, 0.2)}; }}
    #primary:disabled {{ background: {style.faint}; color: {style.muted}; }}
    #section {{ font-weight: bold; background: none; border-color: transparent; padding-left: 0; }}
    #section:focus {{ border-color: {style.ink}; }}
    QCheckBox::indicator:unchecked, QMenu::indicator:non-exclusive:unchecked {{
        border: 1px solid {style.muted}; border-radius: 2px;
        background: {style.background}; width: 12px; height: 12px; }}
    #group, #chosen-group {{ padding: 7px 9px; border: none; border-radius: 0;
        border-bottom: 3px solid transparent; color: {style.muted}; }}
    #chosen-group {{ color: {style.ink}; border-color: {style.strong}; }}
    #group:focus, #chosen-group:focus {{ background: {tint}; }}
    #card {{ background: {style.background}; border: 1px solid {style.faint}; border-radius: 6px; }}
    #banner {{ background: {tint}; border-radius: 6px; }}
    #toast {{ background: {style.ink}; color: {style.background}; border-radius: 6px;
        padding: 7px 12px; {large} }}
    #heading {{ font-weight: bold; {large} }}
    #prose {{ {large} }}
    #hint {{ color: {style.muted}; }}
    #problem {{ color: {style.accent}; }}
    QSlider::groove {{ height: 4px; border-radius: 2px; background: {style.faint}; }}
    QSlider::handle {{ width: 10px; margin: -5px 0; border-radius: 7px;
        border: 2px solid {style.strong}; background: {style.background}; }}
    QSlider::handle:focus {{ background: {style.strong}; }}
    LessonPanel #prose, LessonPanel #heading, LessonPanel QLineEdit, CoursePage #prose,
        CoursePage #heading, #goal, #right, #wrong, #remark,
        #meaning {{ {large or "font-size: 15px;"} }}
    #title {{ font-weight: bold; font-size: {round(18 * style.zoom)}px; }}
    #goal, #right, #wrong, #remark, #meaning {{ border-radius: 6px; padding: 7px 9px; }}
    #goal {{ background: {tint}; }}
    #right {{ background: {style.faded(_RIGHT, 0.84)}; }}
    #wrong {{ background: {style.faded(style.weak, 0.82)}; }}
    #remark, #meaning {{ background: {panel_colour(style)}; border: 1px solid {style.faint}; }}
    QProgressBar {{ border: none; border-radius: 2px; background: {style.faint}; }}
    QProgressBar::chunk {{ border-radius: 2px; background: {style.strong}; }}
    QMenu {{ border: 1px solid {rim}; }}
    QMenu::item:selected {{ background: {style.strong}; color: {legible_on(style.strong)}; }}
    QFileDialog QToolButton {{ background: {style.muted if style.dark else "none"}; }}
    QScrollArea {{ border: none; }}
    QStatusBar, QStatusBar QLabel {{ color: {style.muted}; }}
    QStatusBar::item {{ border: none; }}
    """
