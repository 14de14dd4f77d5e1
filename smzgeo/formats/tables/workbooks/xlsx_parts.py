"""The parts of an xlsx that its sheets draw on: relationships, styles, shared strings and drawings."""

from __future__ import annotations

import posixpath
import re
from typing import NamedTuple

from .... import limits
from ..appearance import DATE, PLAIN, Font, NumberFormat, Run, number_format, rich_text, typed_text
from .visible import Stored
from .zipped_xml import Attributes, Package, Part

_MOST_LISTED = 200_000
_PER_CENT = NumberFormat(unit="%")
# Excel's own formats, which a file names only by number. Those from 27 are East Asian dates.
BUILT_IN_FORMATS = {9: _PER_CENT, 10: _PER_CENT} | dict.fromkeys(
    [*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)], DATE
)
_SHIFTS = {"superscript": 1, "subscript": -1}


def is_on(value: str | None) -> bool:
    return value in ("1", "true")


def _changed(font: Font, tag: str, attributes: Attributes) -> Font:
    if tag == "strike":
        return font._replace(is_struck=is_on(attributes.get("val", "1")))
    return font._replace(shift=_SHIFTS.get(attributes.get("val", ""), 0))


class Listing(Part):
    """The attributes, by local name, of the wanted elements."""

    def __init__(self, package: Package, name: str, *wanted: str) -> None:
        self.found: dict[str, list[Attributes]] = {tag: [] for tag in wanted}
        package.parse(name, self)

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in self.found and len(self.found[tag]) < _MOST_LISTED:
            self.found[tag].append({key.rpartition(":")[2]: value for key, value in attributes.items()})


class Relation(NamedTuple):
    id: str
    kind: str
    part: str


def relations(package: Package, part: str) -> list[Relation]:
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", name + ".rels")
    if listing not in package:
        return []
    return [
        Relation(
            entry["Id"],
            entry["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join("/", folder, entry["Target"].replace("\\", "/"))),
        )
        for entry in Listing(package, listing, "Relationship").found["Relationship"]
    ]


class Style(NamedTuple):
    format: NumberFormat = PLAIN
    is_struck: bool = False


class Styles(Part):
    def __init__(self) -> None:
        self._formats = dict(BUILT_IN_FORMATS)
        self._fonts: list[Font] = []
        self._cell_formats: list[tuple[int, int]] = []  # the numbers of the format and of the font
        self._within = ""
        self._in_alternative = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "Choice":  # its Fallback stands for it
            self._in_alternative = True
        if self._in_alternative or len(self._fonts) + len(self._cell_formats) + len(self._formats) > _MOST_LISTED:
            return
        if tag in ("numFmts", "fonts", "cellXfs"):
            self._within = tag
        elif (self._within, tag) == ("numFmts", "numFmt"):
            self._formats[int(attributes["numFmtId"])] = number_format(attributes.get("formatCode", ""))
        elif (self._within, tag) == ("fonts", "font"):
            self._fonts.append(Font())
        elif (self._within, tag) == ("fonts", "strike"):
            self._fonts[-1] = _changed(self._fonts[-1], tag, attributes)
        elif (self._within, tag) == ("cellXfs", "xf"):
            self._cell_formats.append((int(attributes.get("numFmtId", 0)), int(attributes.get("fontId", 0))))

    def end(self, tag: str) -> None:
        if tag == "Choice":
            self._in_alternative = False
        elif tag == self._within:
            self._within = ""

    def unusual(self) -> dict[str, Style]:
        """The styles that change a cell's meaning, by a cell's attribute `s`."""
        struck = {index for index, font in enumerate(self._fonts) if font.is_struck}
        styles = (Style(self._formats.get(code, PLAIN), font in struck) for code, font in self._cell_formats)
        return {str(index): style for index, style in enumerate(styles) if style != Style()}


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    return re.sub(r"_x(00[0-9A-Fa-f]{2})_", lambda found: chr(int(found[1], 16)), text).replace("\r", "")


class RichText(NamedTuple):
    """A run with no font of its own takes the cell's."""

    runs: list[tuple[str, Font | None]]

    def shown(self, is_struck: bool) -> Stored:
        return rich_text([Run(text, Font(is_struck) if font is None else font) for text, font in self.runs])


class StringPart(Part):
    """Gathers the runs of one string, shared or inline."""

    def __init__(self) -> None:
        self.runs: list[tuple[str, Font | None]] = []
        self._font: Font | None = None
        self._is_phonetic = False  # a reading aid, which is no part of the text

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "t" and not self._is_phonetic:
            self.text = []
        elif tag == "rPr":
            self._font = Font()
        elif tag in ("strike", "vertAlign") and self._font is not None:
            self._font = _changed(self._font, tag, attributes)
        elif tag == "rPh":
            self._is_phonetic = True

    def end(self, tag: str) -> None:
        if tag == "t" and self.text is not None:
            self.runs.append((unescaped("".join(self.text)), self._font))
            self.text = None
        elif tag == "r":
            self._font = None
        elif tag == "rPh":
            self._is_phonetic = False

    def take_string(self) -> str | RichText:
        runs, self.runs = self.runs, []
        if any(font is not None for _, font in runs):
            return RichText(runs)
        return typed_text("".join(text for text, _ in runs))


class SharedStrings(StringPart):
    def __init__(self, file: str) -> None:
        super().__init__()
        self._file = file
        self.strings: list[str | RichText] = []

    def end(self, tag: str) -> None:
        if tag == "si":
            self.strings.append(self.take_string())
            limits.require(len(self.strings), limits.TABLE_CELLS, limits.OF_CELLS, self._file)
        else:
            super().end(tag)


class Drawing(Part):
    """The text of each shape."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self._pieces: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "t":
            self.text = self._pieces
        elif tag == "p":
            self._pieces.append(" ")

    def end(self, tag: str) -> None:
        self.text = None
        if tag == "sp" and len(self.texts) < _MOST_LISTED:
            self.texts.append("".join(self._pieces))
            self._pieces = []
