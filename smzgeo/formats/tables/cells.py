"""One cell as a number, an angle or a code."""

from __future__ import annotations

import math
import re
import unicodedata

from .sheet import Cell

_DASHES = str.maketrans("−–—‒‑‐", "------")
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"([-+]?\d{1,3}(?P<gap>[ ,.'])\d{3}(?:(?P=gap)\d{3})*)(?:(?!(?P=gap))[.,](\d*))?", re.ASCII)
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_ANGLE = re.compile(
    r"([nsew]?)\s*(-?)(\d{1,3})\s*[°º: ]\s*(\d{1,2}(?:[.,]\d+)?)"
    r"\s*(?:['′’: ]\s*(?:(\d{1,2}(?:[.,]\d+)?)\s*(?:[\"″”]|'')?)?)?"
    r"\s*([nsew]|[сю](?:\.? ?ш\.?)?|[вз](?:\.? ?д\.?)?)?"
)
_DECIMAL_ANGLE = re.compile(r"([nsew]?) ?(\d{1,3}(?:[.,]\d+)?) ?[°º]? ?([nsew]|[сю](?:\.? ?ш\.?)?|[вз](?:\.? ?д\.?)?)?")
DITTO = {"то же", "То же", *(f"{dash}{mark}{dash}" for dash in ("", *"-–—") for mark in ("//", *'"«»〃'))}
_NOTHING = {"-", "--", "---", "null", "none", "nan", "n/a", "na", "нет", "н/д", "нет данных", "не вскрыт", "не вскрыты"}
_ENDLESS = {
    "∞",
    "+∞",
    "inf",
    "+inf",
    "infinity",
    "беск",
    "беск.",
    "бесконечность",
    "полупространство",
    "half-space",
    "halfspace",
}
_LOOKALIKES = str.maketrans("АВЕКМНОРСТУХаеорсух", "ABEKMHOPCTYXaeopcyx")
_ANY_CASE_LOOKALIKES = str.maketrans("авекмнорстухё", "abekmhopctyxe")


def text(cell: Cell) -> str:
    """A cell as a label: whole numbers without their “.0”, and without a spreadsheet's text guards."""
    if cell is None:
        return ""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    guarded = re.fullmatch(r"=\"(.*)\"|'([-+=@\d].*)", cell) if cell[:1] in "='" else None
    label = " ".join(unicodedata.normalize("NFC", guarded[1] or guarded[2] or "" if guarded else cell).split())
    whole = re.fullmatch(r"(0|[1-9]\d*)[.,]0+", label) if label.endswith("0") else None
    return whole[1] if whole else label


def key(label: str) -> str:
    """What borehole ids share when they differ only in case, dashes or look-alike letters."""
    return label.casefold().translate(_ANY_CASE_LOOKALIKES).translate(_DASHES).replace(" ", "")


def code_keys(label: str) -> tuple[str, ...]:
    """A soil code from its exact form to its loosest. Latin “b” never matches “в”: it as often stands for “б”."""
    tight = label.replace(" ", "").translate(_DASHES)
    bare = re.sub(r"(?i)^(игэ|ige|ege)[-№.]*", "", tight)
    return label, tight.translate(_LOOKALIKES), bare.translate(_LOOKALIKES), bare.lower().translate(_LOOKALIKES)


def is_blank(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and cell.translate(_DASHES).casefold() in _NOTHING)


def is_dash(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.translate(_DASHES).strip("-")


def number(cell: Cell) -> float | None:
    """The number in a cell, or None. A lone comma or point is decimal; see `two_way_mark`."""
    if not isinstance(cell, str):
        return None if cell is None or math.isnan(cell) else float(cell)
    if len(cell) > 40:
        return None
    if not _PLAIN.fullmatch(cell):
        cell = text(cell).translate(_DASHES).replace("’", "'")
        if cell.casefold() in _ENDLESS:
            return math.inf
        if not _PLAIN.fullmatch(cell):
            grouped = _GROUPED.fullmatch(cell)
            return float(f"{grouped[1].replace(grouped['gap'], '')}.{grouped[3] or 0}") if grouped else None
    return float(cell.replace(",", "."))


def two_way_mark(cell: Cell) -> str | None:
    """The mark in a number such as 1,250, where it may be decimal or may group thousands."""
    found = _TWO_WAYS.fullmatch(cell) if isinstance(cell, str) and cell[-4:-3] in ",." else None
    return found[1] if found else None


def angle(cell: Cell) -> float | None:
    """Degrees, from a number or from degrees, minutes and seconds."""
    value = number(cell.rstrip("°") if isinstance(cell, str) else cell)
    if value is not None or not isinstance(cell, str) or len(cell) > 40:
        return value
    if found := _DECIMAL_ANGLE.fullmatch(cell.casefold()):
        return float(found[2].replace(",", ".")) * (-1 if (found[1] or found[3] or "n")[0] in "swюз" else 1)
    if not (found := _ANGLE.fullmatch(cell.casefold())):
        return None
    minutes, seconds = (float((part or "0").replace(",", ".")) for part in (found[4], found[5]))
    negative = found[2] or (found[1] or found[6] or "n")[0] in "swюз"
    return (
        (int(found[3]) + minutes / 60 + seconds / 3600) * (-1 if negative else 1)
        if max(minutes, seconds) < 60
        else None
    )


def interval(cell: Cell) -> tuple[str, str] | None:
    """The two ends of a depth interval typed in one cell, such as “0,0–2,5”."""
    if not isinstance(cell, str) or len(cell) > 60:
        return None
    found = re.fullmatch(r"([\d.,]+) ?(?:-|…|\.{3}|÷) ?([\d.,]+|∞|inf|)", cell.translate(_DASHES))
    return (found[1], found[2] or "∞") if found else None
