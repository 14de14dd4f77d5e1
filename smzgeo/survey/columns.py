"""From a table's headers to the column that holds each quantity."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .headers import Header, identify, split

Chosen = Mapping[str, Sequence[str]]  # the headers that the user named for each quantity

ELEVATION = re.compile(r"(?i)отм|абс|высот|устье|elev|level|altitude|collar")
# Titles over a group of columns that leave each column's own meaning alone, and words that would change it.
_NEUTRAL_GROUP = re.compile(
    r"свойств|характерист|параметр|показател|значени|координат|данные|модел|разрез|сло[йия]|грунт|скваж|глубин|табл"
    r"|propert|paramet|values|coord|location|position|data|model|profile|layer|soil|borehole|depth|table|wgs|мск"
    r"|сейсмо|скорост|результат|всп|seismic|velocit|result|masw"
)
_CHANGES_MEANING = re.compile(r"\b(v?p|dry|particle|compression\w*|min|max)\b|продольн|сух|частиц|скелет|мин|макс")


def changes_meaning(title: str) -> bool:
    return bool(ELEVATION.search(title) or _CHANGES_MEANING.search(title))


class Heading(NamedTuple):
    """A column's header, on one row or on several."""

    parts: tuple[str, ...]

    def __str__(self) -> str:
        return " ".join(" ".join(self.parts).split())

    def understood(self) -> tuple[str, str | None, Header | None]:
        """Its own words, its unit, and what it names."""
        pieces = [split(part) for part in self.parts]
        unit = next((unit for _, unit in reversed(pieces) if unit), None)
        words = [words for words, _ in pieces if words] or [""]
        found = identify(" ".join(words), unit)
        group = " ".join(words[:-1])
        if not found and _NEUTRAL_GROUP.search(group) and not changes_meaning(group):
            found = identify(words[-1], unit)
        return words[-1], unit, found

    def is_called(self, name: str) -> bool:
        wanted = " ".join(name.split()).casefold()
        return any(" ".join(each.split()).casefold() == wanted for each in (str(self), *self.parts))


class Column(NamedTuple):
    position: int
    heading: str
    unit: str | None
    rank: int = 0  # -1 when the user chose it
    directed: bool = False  # its header says north or east


def _headers(headings: Sequence[Heading]) -> list[tuple[str | None, Header | None]]:
    """Each heading's unit and meaning, given its neighbours: a single letter means many things."""
    understood = [heading.understood() for heading in headings]
    words = {own for own, _, _ in understood}
    ranks = {header.name: header.rank for _, _, header in understood if header}
    letters: dict[str, str | None] = {}
    # Beside other coordinates, in a table of soils or in lower case, they are blow counts, moduli or porosity.
    is_placed = bool({"x", "east", "lon"} & set(ranks))
    of_soils = "soil" in ranks and ranks.get("id", 3) >= 3
    capitals = {part[0] for each, (own, _, _) in zip(headings, understood) if own in ("n", "e") for part in each.parts}
    if {"N", "E"} <= capitals and not is_placed and not of_soils:
        letters.update(n="north", e="east")
    if {"b", "l"} <= words:  # geodetic latitude and longitude
        letters.update(b="lat", l="lon")
    elif {"a", "c", "а", "с"} & words:  # the OSR maps
        letters.update(b=None)
    headers = []
    for heading, (own, unit, header) in zip(headings, understood):
        if own in letters and unit in (None, "m", "km", "deg"):
            header = Header(name, 1, unit) if (name := letters[own]) else None
        # A Shapefile cuts names to ten letters and numbers those that then clash: either may be ours.
        if not header and (cut := re.fullmatch(r"(.{8})_\d", str(heading))):
            alike = (found for each, (_, _, found) in zip(headings, understood) if str(each).startswith(cut[1]))
            header = next(filter(None, alike), None)
        headers.append((unit, header))
    return headers


def assign(headings: Sequence[Heading], chosen: Chosen) -> dict[str, list[Column]]:
    """Each quantity's best columns: more than one where the headers alone cannot decide."""
    found: dict[str, list[Column]] = {}
    for position, (heading, (unit, header)) in enumerate(zip(headings, _headers(headings))):
        asked = next((name for name, titles in chosen.items() if any(map(heading.is_called, titles))), None)
        if asked:
            directed = asked in ("x", "y") and header is not None and header.name in ("north", "east")
            header = Header(header.name if header and directed else asked, -1, unit)
        if header:
            found.setdefault(header.name, []).append(Column(position, str(heading), header.unit, header.rank))
    best = {name: [c for c in columns if c.rank == min(c.rank for c in columns)] for name, columns in found.items()}

    def picked(*names: str) -> bool:
        return any(best[name][0].rank < 0 for name in names if name in best)

    east, north = best.pop("east", None), best.pop("north", None)
    if (east or north) and not (east and north and picked("x", "y")):
        plain = [best.pop(name) for name in ("x", "y") if name in best]
        other = plain[0] if len(plain) == 1 else None
        if (east := east or other) and (north := north or other):
            best["x"], best["y"] = ([c._replace(directed=True) for c in axis] for axis in (east, north))
        elif len(plain) == 2:
            best["x"], best["y"] = plain
    if picked("x", "y") != picked("lon", "lat"):
        for name in ("lon", "lat") if picked("x", "y") else ("x", "y"):
            best.pop(name, None)
    if picked("depth") and not picked("thickness", "top", "bottom"):
        for name in ("thickness", "top", "bottom"):
            best.pop(name, None)
    # Beside depths, a bare H is the collar's height.
    if "thickness" in best and best["thickness"][0].rank > 0 and "bottom" in best:
        del best["thickness"]
    return best
