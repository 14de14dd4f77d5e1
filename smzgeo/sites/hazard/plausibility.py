"""Refusing hazard that cannot be, and naming the likely slip in hazard that is hardly meant."""

from __future__ import annotations

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...formats.accelerograms import ACCELERATION_UNITS
from ...geo.backend import Raster, Window
from ...language import Text

LEAST_INTENSITY, GREATEST_INTENSITY = 3, 12
_WEAK_INTENSITY = 5
# In g. Weak is what 5 points on average soil give, or for S1 what the quietest regions have.
_GREATEST = {"pga": 2.0, "ss": 4.9, "s1": 3.0}
_WEAK = {"pga": 0.0125, "ss": 0.03, "s1": 0.004}
_NEGLIGIBLE = 0.001
# From here up a number is strong as g, and as m/s² is the ordinary hazard of a region where design is seismic.
_TWO_READINGS = {"pga": 0.5, "ss": 2.0, "s1": 1.0}
_S1_TO_SS = (0.08, 1.0)
_BACKGROUNDS = (0, 255)


def require_intensity(known: Array, where: Text) -> None:
    if known.min() < LEAST_INTENSITY:
        message = Text(
            "{where}: {value:g} is not an intensity (3 to 12 points). It may be an acceleration: use {--pga}."
        )
        raise InputError(message.format(where=where, value=known.min()))
    if not known.max() <= GREATEST_INTENSITY:
        message = Text(
            "{where}: {value:g} is not an intensity (3 to 12 points). "
            "It may be a code, or no data that is not tagged as such."
        )
        raise InputError(message.format(where=where, value=known.max()))


def _likely_meaning(too_great: float) -> Text:
    if too_great > GREATEST_INTENSITY:
        return Text("It is probably cm/s2 (or %g): give {--hazard-unit}.")
    if too_great >= _WEAK_INTENSITY:
        return Text("It is probably an intensity in points: use {--osr} (or m/s2: give {--hazard-unit}).")
    return Text("It is probably m/s2: give {--hazard-unit}.")


def require_acceleration(known: Array, name: str, unit: str, where: Text, at_sites: bool) -> None:
    """Away from the sites a map may fade to nothing."""
    in_g, least, greatest = ACCELERATION_UNITS[unit], known.min(), known.max()
    refusal = Text("{where}: {value:g} {unit} is not a plausible acceleration. {advice}", where=where, unit=unit)
    if not greatest * in_g <= _GREATEST[name]:
        raise InputError(refusal.format(value=greatest, advice=_likely_meaning(greatest)))
    if least <= 0 or (at_sites and unit != "g" and greatest * in_g < _NEGLIGIBLE):
        raise InputError(refusal.format(value=least, advice=Text("Check {--hazard-unit}.")))


def doubt_about_intensity(greatest: float) -> Text | None:
    """This and the next leave the blank {where} to fill."""
    if greatest >= _WEAK_INTENSITY:
        return None
    return Text(
        "{where}: an intensity of {value:g} is far too weak for seismic design. "
        "Is it a zone's number, or an acceleration in m/s2?",
        value=greatest,
    )


def doubt_about_acceleration(greatest: float, name: str, unit: str | None, is_typed: bool) -> Text | None:
    in_g = greatest * ACCELERATION_UNITS[unit or "g"]
    if in_g < _WEAK[name]:
        if unit not in (None, "g") and _WEAK[name] <= greatest <= _GREATEST[name]:
            slip = Text("The number is probably in g already: give {--hazard-unit:g}.")
        else:
            slip = Text("It may have been converted to g twice, or have a zero too many.")
        message = Text("{where}: {value:g} {unit} is {in_g:.2g} g, far too weak for seismic design. {slip}")
        if unit in (None, "g"):
            message = Text("{where}: {in_g:.2g} g is far too weak for seismic design. {slip}")
        return message.format(value=greatest, unit=unit, in_g=in_g, slip=slip)
    if unit is None and greatest > _GREATEST[name] / 2:
        return Text("{where} was read in g, and is extreme. If it is in m/s2, give {--hazard-unit}.")
    if unit is None and not is_typed and greatest >= _TWO_READINGS[name]:
        return Text(
            "{where} states no unit, and was read in g: up to {value:.2g} g. If it is in m/s2, the results are ten "
            "times too strong. Give {--hazard-unit} to say which.",
            value=greatest,
        )
    return None


def doubt_about_shape(ss: Array, s1: Array) -> Text | None:
    """On rock, the spectrum at 1 s lies well below its plateau."""
    ratio = (s1 / ss)[np.isfinite(s1 / ss)]
    least, greatest = _S1_TO_SS
    if (ratio > greatest).any():
        return Text("S1 is greater than Ss, which no spectrum on rock has. Are {--ss} and {--s1} exchanged?")
    if (ratio < least).any():
        return Text(
            "S1 is under a twelfth of Ss, which no design spectrum has. Are {--ss} and {--s1} in the same unit?"
        )
    return None


def is_a_picture(raster: Raster, of_intensity: bool, unit: str | None) -> bool:
    """Whether a raster with a colour table holds the numbers of colours, and not a hazard that has been coloured."""
    if not of_intensity:
        return unit is None
    if raster.colours is None:
        return False
    size = min(raster.width, 1000), min(raster.height, 1000)
    stored = raster.colours.read(1, Window(0, 0, raster.width, raster.height), *size)
    levels = np.setdiff1d(stored[np.isfinite(stored)], _BACKGROUNDS) * raster.scale + raster.offset
    return bool(((levels < LEAST_INTENSITY) | (levels > GREATEST_INTENSITY)).any())
