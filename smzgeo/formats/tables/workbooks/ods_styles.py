"""What an OpenDocument spreadsheet's styles do to the meaning of its cells."""

from __future__ import annotations

from dataclasses import dataclass

from ..appearance import Font
from .zipped_xml import Attributes, Part

_MOST_STYLES = 200_000
_LINE_THROUGH = ("style:text-line-through-style", "style:text-line-through-type")


@dataclass
class _Style:
    """None stands for what the parent style says."""

    parent: str | None = None
    number_style: str | None = None
    is_struck: bool | None = None
    shift: int | None = None
    hides_table: bool = False


def _shift(position: str) -> int:
    first = position.split()[0]
    if first == "sub" or first.startswith("-"):
        return -1
    return 1 if first == "super" or float(first.rstrip("%")) else 0


class Styles(Part):
    def __init__(self) -> None:
        self._styles: dict[str, _Style] = {}
        self._divisors: dict[str, float] = {}  # by number style
        self._name, self._style = "", _Style()
        self._fonts: dict[tuple[str, Font], Font] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("style", "number-style") and len(self._styles) < _MOST_STYLES:
            self._name = attributes.get("style:name", "")
            self._style = _Style(attributes.get("style:parent-style-name"), attributes.get("style:data-style-name"))
            self._styles[self._name] = self._style
        elif tag == "number" and float(attributes.get("number:display-factor", 1)) > 1:
            self._divisors[self._name] = float(attributes["number:display-factor"])
        elif tag == "map" and attributes.get("style:apply-style-name") in self._divisors:
            self._divisors[self._name] = self._divisors[attributes["style:apply-style-name"]]
        elif tag == "table-properties":
            self._style.hides_table = attributes.get("table:display") == "false"
        elif tag == "text-properties":
            # LibreOffice may state either alone.
            if line := [attributes[key] for key in _LINE_THROUGH if key in attributes]:
                self._style.is_struck = "none" not in line
            if attributes.get("style:text-position"):
                self._style.shift = _shift(attributes["style:text-position"])

    def end(self, tag: str) -> None:
        if tag in ("style", "number-style"):
            self._style = _Style()

    def _lineage(self, name: str | None) -> list[_Style]:
        """From the style itself to its farthest parent."""
        found: list[_Style] = []
        while name in self._styles and len(found) < 20:
            found.append(self._styles[name])
            name = found[-1].parent
        return found

    def font(self, name: str, around: Font) -> Font:
        if (name, around) not in self._fonts:
            lineage = self._lineage(name)
            is_struck = next((each.is_struck for each in lineage if each.is_struck is not None), around.is_struck)
            shift = next((each.shift for each in lineage if each.shift is not None), around.shift)
            self._fonts[name, around] = Font(is_struck, shift)
        return self._fonts[name, around]

    def divisor(self, name: str) -> float:
        if not self._divisors:
            return 1.0
        number_style = next((each.number_style for each in self._lineage(name) if each.number_style), "")
        return self._divisors.get(number_style, 1.0)

    def hides_table(self, name: str) -> bool:
        return any(style.hides_table for style in self._lineage(name))
