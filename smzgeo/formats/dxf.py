"""DXF drawings: writing release 12, which every CAD program opens, and reading what GDAL does not tell."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path

_ENCODING, _CODE_PAGE = "cp1251", "ANSI_1251"
_STYLE = "SMZ"  # the standard style's font may lack Cyrillic
_LONGEST_TEXT = 250
_MIDDLE = 4  # a text's alignment

Group = tuple[int, object]  # a code and its value
Point = Sequence[float]


def _character(character: str) -> str:
    if character.encode(_ENCODING, "ignore"):
        return character
    return f"\\U+{ord(character):04X}" if ord(character) <= 0xFFFF else "?"


def literal(text: str) -> str:
    r"""Text that CAD shows as it is, on one line. Unescaped, %%d would be a degree sign and ^J a line break.

    >>> print(literal("Скв. 5%%d\n^J Ә"))
    Скв. 5% %d ^ J \U+04D8
    """
    text = " ".join(re.sub("[\0-\x1f\x7f]", " ", text).split())
    text = re.sub("%(?=[%<])", "% ", text).replace("^", "^ ")
    text = re.sub(r"(?i)\\(?=[UM]\+)", r"\\U+005C", text)
    written = "".join(map(_character, text))
    return written if len(written) <= _LONGEST_TEXT else re.sub(r"\\[^\\]{0,5}$", "", written[:_LONGEST_TEXT]) + "…"


def _place(point: Point, code: int = 10) -> list[Group]:
    return [(code, f"{point[0]:.3f}"), (code + 10, f"{point[1]:.3f}"), (code + 20, "0.0")]


def _lines(groups: Iterable[Group]) -> str:
    return "".join(f"{code:3d}\r\n{value}\r\n" for code, value in groups)


def _table(name: str, entries: list[list[Group]]) -> list[Group]:
    listed = [group for entry in entries for group in [(0, name), *entry]]
    return [(0, "TABLE"), (2, name), (70, len(entries)), *listed, (0, "ENDTAB")]


class Drawing:
    """Entities go on the layer named last."""

    def __init__(self, low: Point, high: Point) -> None:
        self._low, self._high = low, high  # the corners of the view on opening
        self._colours = {"0": 7}
        self._layer = "0"
        self._entities: list[str] = []

    def layer(self, name: str, colour: int) -> None:
        """`colour` is an AutoCAD colour index."""
        self._layer = re.sub(r"[^\w$-]", "_", name.upper())[:31]
        self._colours[self._layer] = colour

    def _add(self, kind: str, *groups: Group) -> None:
        self._entities.append(_lines([(0, kind), (8, self._layer), *groups]))

    def point(self, at: Point) -> None:
        self._add("POINT", *_place(at))

    def circle(self, centre: Point, radius: float) -> None:
        self._add("CIRCLE", *_place(centre), (40, f"{radius:.4f}"))

    def line(self, start: Point, end: Point) -> None:
        self._add("LINE", *_place(start), *_place(end, 11))

    def ring(self, points: Sequence[Point]) -> None:
        """A closed polyline, from points of which the last repeats the first."""
        self._add("POLYLINE", (66, 1), *_place((0, 0)), (70, 1))
        for point in points[:-1]:
            self._add("VERTEX", *_place(point))
        self._add("SEQEND")

    def text(self, at: Point, text: str, height: float, centred: bool = False) -> None:
        alignment = [(72, _MIDDLE), *_place(at, 11)] if centred else []
        self._add("TEXT", *_place(at), (40, f"{height:.4f}"), (1, literal(text)), (7, _STYLE), *alignment)

    def _header(self) -> list[Group]:
        version: list[Group] = [(9, "$ACADVER"), (1, "AC1009"), (9, "$DWGCODEPAGE"), (3, _CODE_PAGE)]
        return [*version, (9, "$EXTMIN"), *_place(self._low), (9, "$EXTMAX"), *_place(self._high)]

    def _view(self) -> list[Group]:
        (west, south), (east, north) = self._low, self._high
        window: list[Group] = [(2, "*ACTIVE"), (70, 0), (10, 0), (20, 0), (11, 1), (21, 1)]
        centre: list[Group] = [(12, f"{(west + east) / 2:.3f}"), (22, f"{(south + north) / 2:.3f}")]
        snap_and_grid: list[Group] = [(13, 0), (23, 0), (14, 1), (24, 1), (15, 0), (25, 0)]
        from_above: list[Group] = [(16, 0), (26, 0), (36, 1), (17, 0), (27, 0), (37, 0)]
        size: list[Group] = [(40, f"{1.1 * max(north - south, (east - west) / 1.5):.3f}"), (41, 1.5), (42, 50)]
        modes: list[Group] = [(43, 0), (44, 0), (50, 0), (51, 0), (71, 0), (72, 100), (73, 1), (74, 1)]
        return [*window, *centre, *snap_and_grid, *from_above, *size, *modes, (75, 0), (76, 0), (77, 0), (78, 0)]

    def _tables(self) -> list[Group]:
        font: list[Group] = [(70, 0), (40, 0), (41, 1), (50, 0), (71, 0), (42, 1), (3, "arial.ttf"), (4, "")]
        return [
            *_table("VPORT", [self._view()]),
            *_table("LTYPE", [[(2, "CONTINUOUS"), (70, 0), (3, "Solid line"), (72, 65), (73, 0), (40, 0)]]),
            *_table(
                "LAYER", [[(2, name), (70, 0), (62, each), (6, "CONTINUOUS")] for name, each in self._colours.items()]
            ),
            *_table("STYLE", [[(2, "STANDARD"), *font], [(2, _STYLE), *font]]),
        ]

    def save(self, path: Path) -> None:
        sections = {"HEADER": [_lines(self._header())], "TABLES": [_lines(self._tables())], "ENTITIES": self._entities}
        with path.open("w", encoding=_ENCODING, newline="") as file:
            for name, content in sections.items():
                file.writelines([_lines([(0, "SECTION"), (2, name)]), *content, _lines([(0, "ENDSEC")])])
            file.write(_lines([(0, "EOF")]))


def hidden_layers(path: Path) -> list[str]:
    """Those that a drawing has frozen or switched off."""
    encoding = "utf-8"
    layers: list[dict[bytes, bytes]] = []
    with open(path, "rb") as file:
        pairs = ((code.strip(), value.strip()) for code, value in zip(file, file))
        kind, is_unicode = b"", False
        for code, value in takewhile(lambda pair: pair not in ((b"2", b"BLOCKS"), (b"2", b"ENTITIES")), pairs):
            if code in (b"0", b"9"):
                kind = value
                layers += [{}] if kind == b"LAYER" else []
            elif kind == b"LAYER":
                layers[-1].setdefault(code, value)
            elif kind == b"$ACADVER":
                is_unicode = value >= b"AC1021"
            elif kind == b"$DWGCODEPAGE" and not is_unicode and re.fullmatch(rb"(?i)ANSI_125[0-8]", value):
                encoding = f"cp{value[5:].decode()}"
    return [
        layer.get(b"2", b"").decode(encoding, "replace")
        for layer in layers
        if layer.get(b"62", b"").startswith(b"-") or re.fullmatch(rb"\d*[13579]", layer.get(b"70", b""))  # off; frozen
    ]
