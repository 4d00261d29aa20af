"""The light and dark colours. The hues are Okabe and Ito's, which colour-blind people can tell apart."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

CLASS_COLOURS = {
    "orange": "#e69f00",
    "green": "#009e73",
    "pink": "#cc79a7",
    "yellow": "#f0e442",
    "red": "#d55e00",
    "sky": "#56b4e9",
    "blue": "#0072b2",
    "grey": "#999999",
}


@dataclass(frozen=True)
class Colours:
    canvas: str
    panel: str
    control: str
    line: str
    text: str
    muted: str
    edge: str
    accent: str
    accent_soft: str
    warning: str
    warning_soft: str
    good: str
    selection: str
    heat: tuple[str, ...]
    """From a share of 0 to a share of 1; the lightness changes steadily."""


LIGHT = Colours(
    canvas="#ffffff",
    panel="#f4f5f7",
    control="#ffffff",
    line="#d5d9e0",
    text="#1c2330",
    muted="#5f6978",
    edge="#8b95a5",
    accent="#0072b2",
    accent_soft="#d6eaf7",
    warning="#c24f00",
    warning_soft="#fde9d9",
    good="#00805d",
    selection="#e69f00",
    heat=("#fffbe6", "#fdd98a", "#f4924b", "#c43d4b", "#5c1a63"),
)
DARK = Colours(
    canvas="#15181e",
    panel="#20242c",
    control="#2c313b",
    line="#3b424f",
    text="#e7eaf0",
    muted="#9ba5b5",
    edge="#6d7889",
    accent="#56b4e9",
    accent_soft="#1d3a4f",
    warning="#ff9447",
    warning_soft="#46301f",
    good="#35c79b",
    selection="#e69f00",
    heat=("#221a3a", "#6b2470", "#c43d4b", "#f4924b", "#fdeea0"),
)

_STYLE_SHEET = """
QToolBar {{ border: none; border-bottom: 1px solid {line}; padding: 4px 6px; spacing: 2px; }}
QToolBar::separator {{ background: {line}; width: 1px; margin: 5px 6px; }}
QToolButton {{ border: 1px solid transparent; border-radius: 5px; padding: 3px; }}
QToolBarExtension {{ padding: 0; border: none; }}
QToolButton:hover {{ background: {line}; }}
QToolButton:checked {{ background: {accent_soft}; }}
QToolButton:focus {{ border-color: {accent}; }}
QToolButton#runButton {{ background: {accent}; color: {canvas}; font-weight: 600; padding: 3px 8px; }}
QToolButton#runButton:disabled {{ background: {line}; color: {muted}; }}
QSplitter::handle {{ background: {line}; }}
QStatusBar {{ border-top: 1px solid {line}; }}
QStatusBar::item {{ border: none; }}
QTabBar::tab {{ padding: 6px 12px; color: {muted}; border: none; border-bottom: 2px solid transparent; }}
QTabBar::tab:hover, QTabBar::tab:focus {{ color: {text}; }}
QTabBar[open="true"]::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QProgressBar {{ border: none; border-radius: 3px; background: {line}; max-height: 6px; min-height: 6px; }}
QProgressBar::chunk {{ border-radius: 3px; background: {accent}; }}
QToolTip {{ background: {control}; color: {text}; border: 1px solid {line}; padding: 4px; }}
QScrollBar {{ background: transparent; }}
QScrollBar:vertical {{ width: 11px; }}
QScrollBar:horizontal {{ height: 11px; }}
QScrollBar::handle {{ background: {line}; border-radius: 3px; margin: 2px; }}
QScrollBar::handle:vertical {{ min-height: 24px; }}
QScrollBar::handle:horizontal {{ min-width: 24px; }}
QScrollBar::handle:hover {{ background: {edge}; }}
QScrollBar::handle:disabled {{ background: transparent; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked {{
    width: 12px; height: 12px; border: 1px solid {edge}; border-radius: 2px; background: {canvas};
}}
QRadioButton::indicator:unchecked {{ border-radius: 7px; }}
QRadioButton::indicator:checked {{
    width: 6px; height: 6px; border: 4px solid {accent}; border-radius: 7px; background: {canvas};
}}
QCheckBox:focus, QRadioButton:focus {{ color: {accent}; }}
QSlider::groove {{ height: 4px; border-radius: 2px; background: {line}; }}
QSlider::sub-page {{ border-radius: 2px; background: {accent}; }}
QSlider::handle {{ width: 14px; margin: -5px 0; border-radius: 7px; background: {accent}; }}
QSlider::handle:focus, QSlider::handle:hover {{ background: {text}; }}
QMenu {{ border: 1px solid {line}; }}
QLabel[role="heading"] {{ color: {muted}; font-weight: 600; }}
QLabel[role="muted"] {{ color: {muted}; }}
QLabel[role="warning"] {{ color: {warning}; }}
QPushButton[role="link"] {{ color: {accent}; border: none; padding: 1px 0; text-align: left; }}
QPushButton[role="link"]:hover, QPushButton[role="link"]:focus {{ text-decoration: underline; }}
QPushButton[role="link"]:disabled {{ color: {muted}; }}
QPushButton[role="primary"] {{
    background: {accent}; color: {canvas}; font-weight: 600; border: 1px solid {accent}; border-radius: 4px;
    padding: 4px 18px;
}}
QPushButton[role="primary"]:hover, QPushButton[role="primary"]:focus {{ border-color: {text}; }}
QFrame#lessonTask {{ background: {canvas}; border: 1px solid {line}; border-radius: 6px; }}
QFrame#banner {{ background: {accent_soft}; }}
QFrame#captionStrip {{ background: {canvas}; }}
"""


class Theme(QObject):
    """Follows the system's scheme unless told otherwise."""

    changed = Signal()
    CHOICES = ("system", "light", "dark")

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.colours = LIGHT
        self.choice = "system"
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)

    def choose(self, choice: str) -> None:
        self.choice = choice
        self._apply()

    def _apply(self) -> None:
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = self.choice == "dark" or (self.choice == "system" and system_dark)
        self.colours = DARK if dark else LIGHT
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        if application.styleSheet() != (sheet := _STYLE_SHEET.format(**vars(self.colours))):
            application.setPalette(_palette(self.colours))
            application.setStyleSheet(sheet)
        self.changed.emit()


def _palette(colours: Colours) -> QPalette:
    palette = QPalette(QColor(blend(colours.control, colours.canvas, 0.5)), QColor(colours.panel))
    role = QPalette.ColorRole
    for roles, colour in (
        ((role.Base,), colours.canvas),
        ((role.AlternateBase,), colours.panel),
        ((role.Highlight, role.Accent, role.Link), colours.accent),
        ((role.HighlightedText,), colours.canvas),
        ((role.PlaceholderText,), colours.muted),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(each, QColor(colours.text))
        palette.setColor(
            QPalette.ColorGroup.Disabled, each, QColor(blend(colours.muted, colours.panel, 0.35))
        )
    return palette


def blend(first: str, second: str, share: float) -> str:
    """The colour that is ``share`` of the way from the first to the second."""
    ends = zip(bytes.fromhex(first[1:]), bytes.fromhex(second[1:]), strict=True)
    return "#" + bytes(round(a + share * (b - a)) for a, b in ends).hex()


def ink_on(colour: str) -> str:
    """A text colour that reads well on this one."""
    red, green, blue = bytes.fromhex(colour[1:])
    return "#10141a" if 0.299 * red + 0.587 * green + 0.114 * blue > 135 else "#ffffff"


def heat_colour(colours: Colours, share: float) -> str:
    place = share * (len(colours.heat) - 1)
    low = min(int(place), len(colours.heat) - 2)
    return blend(colours.heat[low], colours.heat[low + 1], place - low)
