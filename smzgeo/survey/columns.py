"""From a table's headers to the column that holds each quantity."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .headers import NAME_RANK, Header, identify, split
from .units import LENGTHS, LEVELS, STIFFNESS, STRENGTH

Chosen = Mapping[str, Sequence[str]]  # the headers that the user named for each quantity
CHOSEN_RANK = -1

ELEVATION = re.compile(r"(?i)отм|абс|высот|устье|elev|level|altitude|collar")
# Titles over a group of columns that leave each column's own meaning alone, and words that would change it.
_NEUTRAL_GROUP = re.compile(
    r"свойств|характерист|параметр|показател|значени|координат|данные|модел|разрез|сло[йия]|грунт|скваж|глубин|табл"
    r"|propert|paramet|values|coord|location|position|data|model|profile|layer|soil|borehole|depth|table|wgs|мск"
    r"|сейсмо|скорост|результат|всп|зондиров|сопротивлен|seismic|velocit|result|masw|cpt|spt"
)
_CHANGES_MEANING = re.compile(r"\b(v?p|dry|particle|compression\w*|min|max)\b|продольн|сух|частиц|скелет|мин|макс")
_DESIGN_VALUES = {1: r"0[.,]85|ii\b", 2: r"0[.,]95|расч|design", 3: "residual|остаточн"}
_ALIKE = (
    {*LENGTHS, *LEVELS, "middle", "elevation"},
    {"x", "y", "east", "north", "lon", "lat"},
    {"vs", "vp", "vs30"},
    {"id", "soil", "soil_name", "layer"},
)
_MEAN, _LEAST = re.compile(r"ср|сред|средн\w*|mean|average|avg"), re.compile(r"мин|миним\w*|min|minimum|от")


def changes_meaning(title: str) -> bool:
    return bool(ELEVATION.search(title) or _CHANGES_MEANING.search(title))


class Understood(NamedTuple):
    words: str  # the heading's own, less any title over it
    unit: str | None
    header: Header | None


class Heading(NamedTuple):
    """A column's header, on one row or on several."""

    parts: tuple[str, ...]
    place: int | None = None  # the column's position in its sheet; None for one that a layout made
    aliases: tuple[str, ...] = ()  # the headers of the columns that were gathered into this one
    meaning: str | None = None  # the quantity, where a layout knows it

    def __str__(self) -> str:
        return " ".join(" ".join(self.parts).split())

    @property
    def letter(self) -> str:
        """The column as a spreadsheet names it: A, B, … AA."""
        letters, number = "", 0 if self.place is None else self.place + 1
        while number:
            number, remainder = divmod(number - 1, 26)
            letters = chr(ord("A") + remainder) + letters
        return letters

    def understood(self) -> Understood:
        pieces = [split(part) for part in self.parts]
        unit = next((unit for _, unit in reversed(pieces) if unit), None)
        words = [words for words, _ in pieces if words] or [""]
        if self.meaning:
            return Understood(words[-1], unit, Header(self.meaning, 0, unit))
        found = identify(" ".join(words), unit)
        group = " ".join(words[:-1])
        if not found and _NEUTRAL_GROUP.search(group) and not changes_meaning(group):
            found = identify(words[-1], unit)
        return Understood(words[-1], unit, found)

    def is_at(self, name: str) -> bool:
        """Whether this is its position, such as “#3”."""
        return self.place is not None and name.strip() == f"#{self.place + 1}"

    def is_called(self, name: str) -> bool:
        wanted = " ".join(name.split()).casefold()
        return any(" ".join(each.split()).casefold() == wanted for each in (str(self), *self.parts, *self.aliases))


class Column(NamedTuple):
    position: int
    heading: str
    unit: str | None
    rank: int = 0  # of the pattern that its header fits, or CHOSEN_RANK
    directed: bool = False  # its header says north or east

    @property
    def is_chosen(self) -> bool:
        return self.rank == CHOSEN_RANK


Candidates = dict[str, list[Column]]  # each quantity's best columns: several where the headers cannot decide


def _single_letters(headings: Sequence[Heading], understood: Sequence[Understood]) -> dict[str, str | None]:
    """What a lone N, E, B or L stands for, which only the other headers tell."""
    words = {each.words for each in understood}
    ranks = {each.header.name: each.header.rank for each in understood if each.header}
    letters: dict[str, str | None] = {}
    # Beside other coordinates, in a table of soils or in lower case, they are blow counts, moduli or porosity.
    is_placed = bool({"x", "east", "lon"} & set(ranks))
    of_soils = "soil" in ranks and ranks.get("id", NAME_RANK) >= NAME_RANK
    lacks_stiffness = bool(set(ranks) & set(LENGTHS)) and set(ranks).isdisjoint((*STIFFNESS, "qc", "spt_n"))
    lone = [heading for heading, each in zip(headings, understood) if each.words in ("n", "e")]
    capitals = {part[0] for heading in lone for part in heading.parts}
    if {"N", "E"} <= capitals and not is_placed and not of_soils:
        letters.update(n="north", e="east")
    elif "N" in capitals and lacks_stiffness and all(heading.place for heading in lone):  # first, it numbers the rows
        letters.update(n="spt_n")
    if "qc" in ranks and set(ranks).isdisjoint(("top", "bottom", "depth", "soil", "layer", *STIFFNESS)):
        letters.update(h="depth")
    if {"qc", "spt_n"} & set(ranks) and set(ranks).isdisjoint((*LENGTHS, *LEVELS, "x", "east")):
        letters.update(z="depth")
    if {"b", "l"} <= words:  # geodetic latitude and longitude
        letters.update(b="lat", l="lon")
    elif {"a", "c", "а", "с"} & words:  # the OSR maps
        letters.update(b=None)
    if {"f peak", "design depth"} <= words:  # our own table of results, whose f0 was computed
        letters.update(f0=None)
    return letters


def _in_context(headings: Sequence[Heading]) -> list[Understood]:
    understood = [heading.understood() for heading in headings]
    letters = _single_letters(headings, understood)
    names = {each.header.name for each in understood if each.header}
    is_of_soils = "soil" in names and names.isdisjoint((*LENGTHS, *LEVELS, "x", "east", "lon"))
    settled = []
    for heading, (words, unit, header) in zip(headings, understood):
        if words in letters and unit in (None, "m", "km", "deg"):
            header = Header(name, 1, unit) if (name := letters[words]) else None
        # Beside the least and the greatest, a mean is the soil's own, and not one taken from the surface down.
        if not header and len(heading.parts) > 1 and _MEAN.fullmatch(words):
            beside = (each.words for other, each in zip(headings, understood) if other.parts[:-1] == heading.parts[:-1])
            if any(map(_LEAST.fullmatch, beside)):
                header = Heading(heading.parts[:-1]).understood().header
        *rest, last = words.split() or [""]
        if not header and rest and is_of_soils and _MEAN.fullmatch(last):  # so is any mean in a table of soils
            header = (mean := identify(" ".join(rest), unit)) and mean._replace(rank=mean.rank + 1)
        # A Shapefile cuts names to ten letters and numbers those that then clash: either may be ours.
        if not header and (cut := re.fullmatch(r"(.{8})_\d", str(heading))):
            alike = (each.header for other, each in zip(headings, understood) if str(other).startswith(cut[1]))
            header = next(filter(None, alike), None)
        settled.append(Understood(words, unit, header))
    return settled


def _is_chosen(best: Candidates, *names: str) -> bool:
    return any(best[name][0].is_chosen for name in names if name in best)


def _settle_axes(best: Candidates) -> None:
    """East and north become x and y, and a chosen pair of coordinates puts the other aside."""
    east, north = best.pop("east", None), best.pop("north", None)
    if (east or north) and not (east and north and _is_chosen(best, "x", "y")):
        plain = [best.pop(name) for name in ("x", "y") if name in best]
        other = plain[0] if len(plain) == 1 else None
        if (east := east or other) and (north := north or other):
            best["x"], best["y"] = ([column._replace(directed=True) for column in axis] for axis in (east, north))
        elif len(plain) == 2:
            best["x"], best["y"] = plain
    if _is_chosen(best, "x", "y") != _is_chosen(best, "lon", "lat"):
        for name in ("lon", "lat") if _is_chosen(best, "x", "y") else ("x", "y"):
            best.pop(name, None)


def _settle_depths(best: Candidates) -> None:
    if _is_chosen(best, "depth") and not _is_chosen(best, "thickness", "top", "bottom"):
        for name in ("thickness", "top", "bottom"):
            best.pop(name, None)
    # Beside depths, a bare H is the collar's height.
    if "thickness" in best and best["thickness"][0].rank > 0 and "bottom" in best:
        del best["thickness"]
    if "middle" in best and best.keys().isdisjoint(LENGTHS):
        best["depth"] = best.pop("middle")


def _limit_state(column: Column) -> int:
    """Which of a soil's strengths it is, by any row of its header: the normative one is the best."""
    states = (rank for rank, words in _DESIGN_VALUES.items() if re.search(words, column.heading.casefold()))
    return column.rank if column.is_chosen else next(states, column.rank)


def _use_runners_up(best: Candidates, found: Candidates) -> None:
    """Beside a soil's code, “soil” or “name” describes it; beside the collar's elevation, a plain one is a layer's."""
    described = [column for column in found.get("soil", []) if column not in best["soil"]]
    if "soil" in best and best.keys().isdisjoint(("x", "lon", *LENGTHS)):
        described += [column for column in found.get("id", []) if column.rank == NAME_RANK]
    if described:
        best.setdefault("soil_name", described)
    if plain := [column for column in found.get("elevation", []) if column not in best["elevation"]]:
        best.setdefault("layer_elevation", plain)
    if "soil_name" in best:  # it is only shown, so the first of several will do
        best["soil_name"] = best["soil_name"][:1]
    for name in best.keys() & STRENGTH:
        best[name] = [min(found[name], key=_limit_state)]


def _is_asked(heading: Heading, header: Header | None, name: str, titles: Sequence[str]) -> bool:
    """A position holds for every table of a run, so it passes over a column that is plainly something else."""
    may_be = header is None or header.name == name or any({header.name, name} <= kind for kind in _ALIKE)
    return any(heading.is_called(title) or (may_be and heading.is_at(title)) for title in titles)


def assign(headings: Sequence[Heading], chosen: Chosen) -> Candidates:
    found: Candidates = {}
    for position, (heading, (_, unit, header)) in enumerate(zip(headings, _in_context(headings))):
        asked = next((name for name, titles in chosen.items() if _is_asked(heading, header, name, titles)), None)
        if asked:
            directed = asked in ("x", "y") and header is not None and header.name in ("north", "east")
            header = Header(header.name if header and directed else asked, CHOSEN_RANK, unit)
        if header:
            found.setdefault(header.name, []).append(Column(position, str(heading), header.unit, header.rank))
    best: Candidates = {}
    for name, columns in found.items():
        first_rank = min(column.rank for column in columns)
        best[name] = [column for column in columns if column.rank == first_rank]
    _settle_axes(best)
    _settle_depths(best)
    _use_runners_up(best, found)
    return best
