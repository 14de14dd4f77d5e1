"""What a line of words says about one borehole: “Скважина № 12, отм. устья 101,5 м, УГВ 2,0”."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from ...formats.tables import cells
from ...formats.tables.sheet import Row
from ..headers import recognise

_HOLE = re.compile(
    r"(?i)(?<![^\W_])(?:(?P<word>скважин[аыеу]|скв|выработк[аеи]|точк[аеи](?: зондирования| наблюдения)?|пункт"
    r"|bore ?hole|boring|well|hole|station|sounding|point|site)(?![^\W\d_])"
    r"(?:[\s.:=_-]|№|#|\b(?:no|id|name|номер)\b|N(?= ?\d))*"
    r"|(?=(?:bh|s?cptu?|spt|тсз|сз|шурф)[ №._-]{0,3}\d))"
    r"(?P<name>(?:[^\W\d_]{1,5}[ №._-]{0,3})?\d(?:[\w/-]|\.(?=\d))*)(?![.,]\d|\d| ?(?:м|m|ft)\b)"
)
_NAMED_IN_WORDS = re.compile(r"(?i)(?:скважина|скв\.?|borehole|boring|well)(?: ?(?:id|name|№))?[:\s]+(\w{1,12})")
# These make the number after “borehole” a measurement, or the line a remark.
_NOT_A_NAME = re.compile(
    r"(?i)(глубин|забо|отм|усть|диаметр|depth|end|bottom|diameter)\w*\.?( of)?( the)?\s*$"
    r"|^\W*(итог|всего|средн|примечани|total|average|mean|note)"
)
_FACT = re.compile(
    r"(?P<label>[^\W\d_][^=:;\t\d]{0,60}?)[\s:=]*"
    r"(?P<value>[-−]?\d+(?: \d{3}(?!\d))*(?:[.,]\d+)?(?: ?(?:м|m|ft|см|cm)\b)?)"
)
_FACTS = ("x", "y", "east", "north", "lon", "lat", "elevation", "water_depth", "total_depth", "predrill")
_LAYER_NUMBER = re.compile(r"(?i)(?<![/ (][mм])(?<![cс][mм])(?<![\d^])(\d{1,2})(?!\d)(?:-?(?:ы?й|го|st|nd|rd|th)\b)?")


class Fact(NamedTuple):
    label: str
    value: str


class Caption(NamedTuple):
    borehole: str | None
    facts: dict[str, Fact]  # by quantity


def without_number(header: str) -> tuple[str, int | None]:
    """A header less the number of its layer, and that number.

    >>> without_number("ρ₂, г/см³")
    ('ρ, г/см3', 2)
    """
    header = unicodedata.normalize("NFKC", header)
    found = _LAYER_NUMBER.search(header)
    if not found:
        return header, None
    return " ".join((header[: found.start()].rstrip("_№") + header[found.end() :]).split()).strip("_-. "), int(found[1])


def _is_header(words: str) -> bool:
    return bool(recognise(words) or recognise(without_number(words)[0]))


def borehole_in(words: str) -> str | None:
    """The one borehole that these words name.

    >>> borehole_in("Результаты ВСП по скважине № 12а"), borehole_in("Глубина скважины 30")
    ('12а', None)
    """
    named = [found for found in _HOLE.finditer(words) if not _NOT_A_NAME.search(words[: found.start()])]
    # “Site 2, borehole 7” names the borehole.
    named = [found for found in named if (found["word"] or "").casefold() != "site"] or named
    if len(named) == 1:
        name = named[0]["name"].strip("_-/")
        return None if recognise(name) or re.match(r"(?i)(vs|h|ρ)[ _]?\d|([мг]?ск|wgs|utm|пз)[ -]?\d", name) else name
    lone = _NAMED_IN_WORDS.fullmatch(words.strip("# "))
    return lone[1] if lone and not named and not _is_header(lone[0]) and not _is_header(lone[1]) else None


def _facts_in(words: str) -> dict[str, Fact]:
    facts: dict[str, Fact] = {}
    for found in _FACT.finditer(words):
        label = found["label"].strip(" ,-–—").split()
        # The label is the longest ending that names a quantity, unless it follows a word that makes it a level.
        for start in range(len(label)):
            if header := recognise(" ".join(label[start:])):
                is_level = start and re.match("(?i)отм|elev", label[start - 1])
                if header.name in _FACTS and not is_level:
                    facts.setdefault(header.name, Fact(" ".join(label[start:]), found["value"]))
                break
    return facts


def read_caption(row: Row) -> Caption:
    texts = [cells.text(cell) for cell in row.cells if cell is not None]
    words = "\t".join(texts)[:500]
    is_header = sum(map(_is_header, texts[:30])) >= 3 and all(cells.number(text) is None for text in texts)
    return Caption(None, {}) if is_header else Caption(borehole_in(words), _facts_in(words))
