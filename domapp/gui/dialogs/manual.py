"""The manual: the README and the pages of docs/, which ship with the app."""

import re
from itertools import product
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QDesktopServices,
    QImage,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QFrame, QLineEdit, QListWidget, QTextBrowser, QWidget

from domapp.bundled import manual_pages
from domapp.gui.theme import Theme
from domapp.gui.widgets import column, label, named, row, say

_SIZE, _WIDEST_PICTURE = QSize(980, 760), 620


class Manual(QDialog):
    def __init__(self, parent: QWidget, theme: Theme) -> None:
        super().__init__(parent)
        named(self, "manualWindow", windowTitle="Manual — domapp")
        self._theme, self._pages = theme, manual_pages()
        self._texts = [page.read_text(encoding="utf-8") for page in self._pages]
        self._search = named(
            QLineEdit(placeholderText="Search", clearButtonEnabled=True), "manualSearch", "Search"
        )
        self._nothing = label(name="manualNothing", role="muted", wrap=True)
        self._contents = named(QListWidget(), "manualContents", "Contents", wordWrap=True, spacing=2)
        self._contents.addItems([text.split("\n", 1)[0].lstrip("# ") for text in self._texts])
        self._view = named(QTextBrowser(openLinks=False), "manualText", "Page")
        self._view.document().setDocumentMargin(20)
        side = QWidget()
        side.setFixedWidth(210)
        side.setLayout(column(self._search, self._nothing, self._contents))
        side.setContentsMargins(10, 10, 10, 10)
        for widget in (self._contents, self._view):
            widget.setFrameShape(QFrame.Shape.NoFrame)
        self._contents.viewport().setAutoFillBackground(False)
        self.setLayout(row(side, self._view, spacing=0))
        self.resize(parent.size().boundedTo(_SIZE))
        self._contents.currentRowChanged.connect(self._show_page)
        self._view.anchorClicked.connect(self._follow)
        self._search.textChanged.connect(self._filter)
        self._search.returnPressed.connect(self._find_next)
        theme.changed.connect(self._show_page)
        self._filter("")

    def _show_page(self) -> None:
        if (number := self._contents.currentRow()) >= 0:
            self._view.setMarkdown(self._texts[number])
            self._typeset(self._pages[number].parent)
            self._view.moveCursor(QTextCursor.MoveOperation.Start)
            self._view.find(self._search.text())

    def _filter(self, words: str) -> None:
        """List only the pages that hold these words, and show the first place."""
        holding = [number for number, text in enumerate(self._texts) if words.casefold() in text.casefold()]
        for number in range(len(self._texts)):
            self._contents.setRowHidden(number, number not in holding)
        say(self._nothing, "" if holding else "No page has these words.")
        if holding and self._contents.currentRow() not in holding:
            self._contents.setCurrentRow(holding[0])
        elif words:
            self._view.moveCursor(QTextCursor.MoveOperation.Start)
            self._view.find(words)

    def _find_next(self) -> None:
        listed = [number for number in range(len(self._texts)) if not self._contents.isRowHidden(number)]
        if listed and not self._view.find(self._search.text()):
            here = self._contents.currentRow()
            self._contents.setCurrentRow(-1)
            self._contents.setCurrentRow(next((number for number in listed if number > here), listed[0]))

    def _follow(self, link: QUrl) -> None:
        if link.scheme():
            QDesktopServices.openUrl(link)
            return
        here = self._pages[self._contents.currentRow()]
        target = (here.parent / link.path()).resolve() if link.path() else here
        if target in self._pages:
            self._search.clear()
            self._contents.setCurrentRow(self._pages.index(target))
        for block in self._blocks():
            if block.blockFormat().headingLevel() and _anchor(block.text()) == link.fragment():
                top = self._view.document().documentLayout().blockBoundingRect(block).top()
                self._view.verticalScrollBar().setValue(round(top) - 10)

    def _blocks(self) -> list[QTextBlock]:
        document = self._view.document()
        return [document.findBlockByNumber(number) for number in range(document.blockCount())]

    def _typeset(self, folder: Path) -> None:
        """Qt's Markdown takes no style sheet, so the spacing, the tables and the pictures are set by hand."""
        colours, document = self._theme.colours, self._view.document()
        editor = QTextCursor(document)
        editor.beginEditBlock()
        for block in self._blocks():
            cursor, style = QTextCursor(block), block.blockFormat()
            if style.headingLevel():
                style.setTopMargin(18 * bool(block.blockNumber()))
                style.setBottomMargin(8)
            elif style.hasProperty(QTextFormat.Property.BlockCodeFence):
                style.setBackground(QColor(colours.panel))
                style.setNonBreakableLines(False)
            cursor.setBlockFormat(style)
            for part in block.textFormats():
                cursor.setPosition(block.position() + part.start)
                cursor.setPosition(
                    block.position() + part.start + part.length, QTextCursor.MoveMode.KeepAnchor
                )
                cursor.setCharFormat(self._restyled(part.format, folder))
        for table in document.rootFrame().childFrames():
            if isinstance(table, QTextTable):
                _rule(table, colours.line)
        editor.endEditBlock()

    def _restyled(self, style: QTextCharFormat, folder: Path) -> QTextCharFormat:
        if style.isImageFormat():
            picture, ratio = style.toImageFormat(), self.devicePixelRatioF()
            image = QImage(folder / picture.name())
            picture.setWidth(min(image.width(), _WIDEST_PICTURE))
            # Left to the document, it would be scaled by dropping pixels.
            smooth = image.scaledToWidth(
                round(picture.width() * ratio), Qt.TransformationMode.SmoothTransformation
            )
            self._view.document().addResource(
                QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), smooth
            )
            return picture
        if style.isAnchor():
            style.setForeground(QColor(self._theme.colours.accent))
        return style


def _rule(table: QTextTable, colour: str) -> None:
    """A line below each row, and no other."""
    style = table.format()
    style.setWidth(QTextLength(QTextLength.Type.PercentageLength, 100))
    style.setBorderCollapse(True)
    style.setBorder(0)
    style.setCellPadding(4)
    style.setTopMargin(6)
    style.setBottomMargin(10)
    table.setFormat(style)
    for place in product(range(table.rows()), range(table.columns())):
        cell = table.cellAt(*place)
        ruled = cell.format().toTableCellFormat()
        ruled.setBottomBorder(1)
        ruled.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
        ruled.setBottomBorderBrush(QColor(colour))
        cell.setFormat(ruled)


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
