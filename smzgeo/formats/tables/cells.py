"""One cell as a number, an angle or a code."""

from __future__ import annotations

import math
import re
import unicodedata

from .sheet import Cell, Footnoted

_DASHES = str.maketrans("−–—‒‑‐", "------")
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"([-+]?\d{1,3}(?P<gap>[ ,.'])\d{3}(?:(?P=gap)\d{3})*)(?:(?!(?P=gap))[.,](\d*))?", re.ASCII)
_GUARDED = re.compile(r"=\"(?P<quoted>.*)\"|'(?P<marked>[-+=@\d].*)")
_TWO_WAYS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_SIDE = r"(?P<after>[nsew]|[сю](?:\.? ?ш\.?)?|[вз](?:\.? ?д\.?)?)?"
_ANGLE = re.compile(
    r"(?P<before>[nsew]?)\s*(?P<minus>-?)(?P<degrees>\d{1,3})\s*[°º: ]\s*(?P<minutes>\d{1,2}(?:[.,]\d+)?)"
    r"\s*(?:['′’: ]\s*(?:(?P<seconds>\d{1,2}(?:[.,]\d+)?)\s*(?:[\"″”]|'')?)?)?\s*" + _SIDE
)
_DECIMAL_ANGLE = re.compile(r"(?P<before>[nsew]?) ?(?P<degrees>\d{1,3}(?:[.,]\d+)?) ?[°º]? ?" + _SIDE)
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
    if cell.startswith(("=", "'")) and (guarded := _GUARDED.fullmatch(cell)):
        cell = guarded["quoted"] or guarded["marked"] or ""
    label = " ".join(unicodedata.normalize("NFC", cell).split())
    whole = re.fullmatch(r"(0|[1-9]\d*)[.,]0+", label) if label.endswith("0") else None
    return whole[1] if whole else label


def key(label: str) -> str:
    """What borehole ids share when they differ only in case, dashes or look-alike letters."""
    return label.casefold().translate(_ANY_CASE_LOOKALIKES).translate(_DASHES).replace(" ", "")


def code_keys(label: str) -> tuple[str, ...]:
    """A soil code from its exact form to its loosest. Latin “b” never matches “в”: it as often stands for “б”."""
    tight = label.replace(" ", "").translate(_DASHES)
    bare = re.sub(r"(?i)^(игэ|ige|ege)[-№.]*", "", tight)
    named = re.match(r"(?i)(?:игэ|ige|ege)?[-№. ]*(\d[\d.]*?[^\W\d]?)[.:]?[\s–—-]+[^\W\d]{3}", label)  # “ИГЭ-1 Песок”
    forms = tight, bare, bare.lower(), (named[1] if named else bare).lower()
    return label, *(form.translate(_LOOKALIKES) for form in forms)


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


def _is_south_or_west(angle: re.Match[str]) -> bool:
    return (angle["before"] or angle["after"] or "").startswith(("s", "w", "ю", "з"))


def angle(cell: Cell) -> float | None:
    """Degrees, from a number or from degrees, minutes and seconds."""
    value = number(cell.rstrip("°") if isinstance(cell, str) else cell)
    if value is not None or not isinstance(cell, str) or len(cell) > 40:
        return value
    if found := _DECIMAL_ANGLE.fullmatch(cell.casefold()):
        degrees = float(found["degrees"].replace(",", "."))
        return -degrees if _is_south_or_west(found) else degrees
    if not (found := _ANGLE.fullmatch(cell.casefold())):
        return None
    minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.group("minutes", "seconds"))
    if max(minutes, seconds) >= 60:
        return None
    degrees = int(found["degrees"]) + minutes / 60 + seconds / 3600
    return -degrees if found["minus"] or _is_south_or_west(found) else degrees
