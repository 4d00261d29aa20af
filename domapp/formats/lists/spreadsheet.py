"""The parts of an .xlsx file (Office Open XML), as far as a list needs them.

openpyxl and XlsxWriter make an object of every cell and spool each sheet to a temporary file. Written from
ready pieces, a sheet streams through the same guarded sink as every other list.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple
from xml.sax.saxutils import escape

MOST_ROWS, MOST_COLUMNS = 2**20, 2**14
"""In one sheet of Excel or LibreOffice, headings included."""

_LONGEST_TEXT = 32_767
_EXACT_DIGITS = 15
_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
# What XML cannot hold is written as _xHHHH_, and so is an underscore that would be read as the start of that.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

SHEET_END = "</sheetData></worksheet>"

Value = str | int | Decimal | float | None
"""A float is a share, and shows as a percentage."""


class Sheet(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]


class Style(IntEnum):
    """Places in ``_STYLES``. Texts have the format Text, so they stay text even when they are edited."""

    TEXT = 1
    HEADING = 2
    FAINT = 3
    SHARE = 4
    NUMBER = 5


_FONT = '<font>{}<sz val="11"/>{}<name val="Calibri"/></font>'
_FORMAT = (
    '<xf numFmtId="{}" fontId="{}" fillId="{}" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" '
    'applyFill="1" applyAlignment="1"><alignment horizontal="left"/></xf>'
)
_STYLES = "".join(
    [
        f'<styleSheet {_MAIN}><fonts count="3">',
        *(_FONT.format(*font) for font in (("", ""), ("<b/>", ""), ("", '<color rgb="FF6B7585"/>'))),
        '</fonts><fills count="3"><fill><patternFill patternType="none"/></fill>',
        '<fill><patternFill patternType="gray125"/></fill>',
        '<fill><patternFill patternType="solid"><fgColor rgb="FFD6EAF7"/></patternFill></fill></fills>',
        '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
        '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
        '<cellXfs count="6">',
        '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>',
        *(_FORMAT.format(*style) for style in ((49, 0, 0), (49, 1, 2), (49, 2, 0), (10, 0, 0), (0, 0, 0))),
        '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>',
        "</styleSheet>",
    ]
)


def fixed_parts(titles: Sequence[str], texts: Sequence[str]) -> dict[str, str]:
    """All but the sheets, by path. :func:`shared_cell` refers to the ``texts``."""
    parts = [("worksheet", sheet_path(number).removeprefix("xl/")) for number in range(len(titles))]
    parts += [("styles", "styles.xml"), ("sharedStrings", "sharedStrings.xml")]
    types = "".join(
        f'<Override PartName="/xl/{path}" '
        f'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for kind, path in [("sheet.main", "workbook.xml"), *parts]
    )
    sheets = "".join(
        f'<sheet name="{title}" sheetId="{number}" r:id="rId{number}"/>'
        for number, title in enumerate(titles, 1)
    )
    contents = {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default '
        'Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": _relations([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{sheets}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relations(parts),
        "xl/styles.xml": _STYLES,
        "xl/sharedStrings.xml": f"<sst {_MAIN}>{''.join(f'<si>{_text(text)}</si>' for text in texts)}</sst>",
    }
    return {path: _HEAD + content for path, content in contents.items()}


def sheet_path(number: int) -> str:
    return f"xl/worksheets/sheet{number + 1}.xml"


def sheet_start(headings: Sequence[str], widths: Sequence[int]) -> str:
    """Up to the end of the headings, which stay in view. The last width holds for all further columns."""
    lasts = [*range(1, len(widths)), MOST_COLUMNS]
    columns = "".join(
        f'<col min="{first}" max="{last}" width="{width}" customWidth="1"/>'
        for first, (last, width) in enumerate(zip(lasts, widths, strict=True), 1)
    )
    return (
        f'{_HEAD}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" '
        'topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f'<cols>{columns}</cols><sheetData><row r="1" s="{Style.HEADING}" customFormat="1">'
        f"{''.join(cell(heading, Style.HEADING) for heading in headings)}</row>"
    )


def sheet_pieces(sheet: Sheet) -> Iterator[str]:
    columns = zip(sheet.headings, *sheet.rows, strict=True)
    yield sheet_start(sheet.headings, [width_for(column, 70) for column in columns])
    for number, values in enumerate(sheet.rows, 2):
        yield f'<row r="{number}">{"".join(map(cell, values))}</row>'
    yield SHEET_END


def width_for(values: Iterable[Value], most: int) -> int:
    lengths = (len(value) if isinstance(value, str) else len(_digits(value)) for value in values if value)
    return min(max(lengths, default=0), most) + 3


def cell(value: Value, style: Style = Style.TEXT) -> str:
    """A number with more digits than a spreadsheet keeps is written as text."""
    if value is None:
        return "<c/>"
    if isinstance(value, float):
        return f'<c s="{Style.SHARE}"><v>{value!r}</v></c>'
    text = value if isinstance(value, str) else _digits(value)
    if not isinstance(value, str) and len(text) <= _EXACT_DIGITS:
        return f'<c s="{Style.NUMBER}"><v>{text}</v></c>'
    return f'<c s="{style}" t="inlineStr"><is>{_text(text)}</is></c>'


def shared_cell(text: int, style: Style) -> str:
    return f'<c s="{style}" t="s"><v>{text}</v></c>'


def _digits(number: int | Decimal | float) -> str:
    if isinstance(number, float):
        return f"{number:.2%}"
    digits = format(Decimal(number), "f")
    return digits if len(digits) <= _LONGEST_TEXT else format(Decimal(number), ".15e")


def _text(text: str) -> str:
    writable = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text[:_LONGEST_TEXT])
    return f'<t xml:space="preserve">{escape(writable)}</t>'


def _relations(parts: Sequence[tuple[str, str]]) -> str:
    entries = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{path}"/>'
        for number, (kind, path) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{entries}</Relationships>'
