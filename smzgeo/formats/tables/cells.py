"""One cell as a number, an angle or a code."""

from __future__ import annotations

import math
import re
import unicodedata

from .sheet import Cell, Footnoted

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
_MONTHS = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек"
_DATE = re.compile(
    r".* \((a date|дата)\)"  # from a workbook; the rest are what Excel writes into CSV
    r"|((19|20)\d\d-[01]\d-[0-3]\d|[0-3]?\d([./])[0-3]?\d\4(19|20)\d\d)([ t]\d\d?:[\d:.z+]+)?"
    rf"|\d\d?[-. ]({_MONTHS})[a-zа-я]{{0,6}}\.?([-. ]\d{{2,4}})?|({_MONTHS})[-.]\d\d"
)
_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]|#N/A|#Н/Д|#{3,}|#FORMULA\b.*|(Err|Ошибка):\d{3}")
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


def is_date(cell: Cell) -> bool:
    """Whether a cell holds a date, which is what a spreadsheet makes of a typed 2.5 or 1-2.

    >>> [is_date(cell) for cell in ("02.май", "2-May", "02.05.2024", "2.5", "1-2", "1.2.10")]
    [True, True, True, False, False, False]
    """
    return isinstance(cell, str) and 4 < len(cell) < 60 and _DATE.fullmatch(cell.casefold()) is not None


def is_error(cell: Cell) -> bool:
    """Whether a cell holds a formula that failed or was never calculated.

    >>> [is_error(cell) for cell in ("#REF!", "#ДЕЛ/0!", "#N/A", "#12")]
    [True, True, True, False]
    """
    return isinstance(cell, str) and cell[:1] in "#EО" and _ERROR.fullmatch(cell) is not None


def format_unit(cell: Cell) -> str:
    """The words that a number's format shows beside it, such as “cm” or “%”; empty if there are none."""
    return getattr(cell, "unit", "")


def number(cell: Cell) -> float | None:
    """The number in a cell, or None. A lone comma or point is decimal; see `two_way_mark`."""
    if not isinstance(cell, str):
        return None if cell is None or math.isnan(cell) else float(cell)
    if isinstance(cell, Footnoted):
        cell = cell.number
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
