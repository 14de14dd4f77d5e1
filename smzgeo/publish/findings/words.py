"""Numbers, ranges and titles as the run's language writes them."""

from __future__ import annotations

import datetime
import math
from collections.abc import Collection

import numpy as np

from ...arrays import Array
from ...language import Capitalised, Plural, Text, numeral, say
from ...options.maps import MAPS
from ...seismic.codes.code import Code
from ...seismic.hazard import kept_in_class
from ...sites.methods.base import IncrementMethod


def number(value: float, digits: int = 2) -> str:
    if not math.isfinite(value):
        return "—"
    return numeral(round(float(value), digits) + 0.0, f".{digits}f").replace("-", "−")


def intensity_number(value: float, digits: int = 2) -> str:
    """An intensity that is never rounded up into the next class.

    >>> intensity_number(7.498), intensity_number(7.46, 1), intensity_number(7.5)
    ('7.49', '7.4', '7.50')
    """
    return number(kept_in_class(value, digits), digits)


def span(low: str, high: str) -> str:
    return low if low == high else say("{low} to {high}", low=low, high=high)


def points_span(least: float, greatest: float, digits: int = 2) -> str:
    """A range of intensity with its unit. Whole numbers are written as such."""
    if round(least, 3) % 1 == 0 and round(greatest, 3) % 1 == 0:
        written = span(number(least, 0), number(greatest, 0))
        return str(Plural("{range} point", "{range} points", n=round(greatest), range=written))
    written = span(intensity_number(least, digits), intensity_number(greatest, digits))
    return say("{range} points", context="after a fractional number", range=written)


def extremes(values: Array, digits: int = 2) -> list[str]:
    """The least, the median and the greatest."""
    known = values[np.isfinite(values)]
    return [number(value, digits) for value in np.quantile(known, [0, 0.5, 1])] if len(known) else ["—"] * 3


def distance(metres: float) -> str:
    if metres >= 1000:
        return say("{length:g}\xa0km", length=float(f"{metres / 1000:.2g}"))
    return say("{length:g}\xa0m", length=float(f"{metres:.2g}"))


def percent(share: float) -> str:
    if 0 < share < 0.01:
        return "<\xa01\xa0%"
    return ">\xa099\xa0%" if 0.99 < share < 1 - 1e-9 else f"{100 * share:.0f}\xa0%"


def today() -> str:
    date = datetime.date.today()
    return say("{year}-{month}-{day}", year=f"{date:%Y}", month=f"{date:%m}", day=f"{date:%d}")


def in_order(names: Collection[str]) -> list[str]:
    """These maps, with the load's first."""
    return [name for name in dict.fromkeys(("pga_adopted", "site_class", *MAPS)) if name in names]


def map_title(name: str, method: IncrementMethod, code: Code | None) -> str:
    if code and name == "site_class":
        return str(Capitalised(code.class_title))
    title = method.increment_title if name == "delta_i" else MAPS[name].title
    return str(title) + unit_suffix(name, ", ")


def unit_suffix(name: str, separator: str) -> str:
    """A map's unit after a space, as it follows a number, or after a comma, as it follows a title."""
    unit = MAPS[name].unit
    if unit.message in ("ratio", "probability"):
        return ""
    if separator == " " and unit.message == "MSK-64 points":
        unit = Text("MSK-64 points", context="after a fractional number")
    return f"{separator}{unit}"
