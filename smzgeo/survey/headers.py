"""Column headers in English and Russian: which quantity each names, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from ..toml import parsed_toml
from .units import QUANTITIES, SPELLINGS

NAMES = ("id", "soil", "soil_name", "curves", "layer", "clear", "reliable", "wkt", *QUANTITIES)

# How surely a header names the boreholes: these are the ranks of “id” in headers.toml.
HOLE_RANK, NAME_RANK = 0, 3

_SINGLE_LETTERS = {"х": "x", "у": "y", "е": "e", "н": "h"}
# A single letter means something only with its unit.
_WITH_A_UNIT = {"e": "deformation_modulus", "r": "rigidity", "p": "density", "р": "density", "v": "vs", "n": "spt_n"}
_NEEDS_A_UNIT = re.compile(r"[cс] ?(\w|ii)?")  # or it may be map C, or a coefficient
_LATIN, _CYRILLIC = "aeopcyxkmthb", "аеорсухкмтнв"
_TO_CYRILLIC, _TO_LATIN = str.maketrans(_LATIN, _CYRILLIC), str.maketrans(_CYRILLIC, _LATIN)
# Soft hyphens, joiners, a hyphen that breaks a line, and a raised footnote mark that is no power of metres.
_UNSEEN = re.compile(r"\xad\s*|[\u200b-\u200d\u2060\ufeff]|-\s*\n\s*|(?<![mмcсs⁻])[¹²³⁴-⁹]|(?<=[Vv]s)[¹²³⁴-⁹]")
# The standard drive in “blows/ft” or «ударов на 30 см» is one unit. Counts over any other drive are not N.
_PER_DRIVE = re.compile(
    r"(blows?|blow ?counts?|уд(?:ар\w*|\.)?)[ ,(]*(?:/|per|на|за) ?"
    r"(?:f(?:oo)?t|12 ?in|30 ?(?:cm|см)|300 ?(?:mm|мм)|0[.,]30? ?[mм])\b"
)


class Header(NamedTuple):
    name: str
    rank: int
    unit: str | None


class _Vocabulary(NamedTuple):
    neutral: re.Pattern[str]
    phrases: list[tuple[str, int, re.Pattern[str]]]  # with the quantity and the rank of each


@cache
def _vocabulary() -> _Vocabulary:
    path = Path(__file__).with_suffix(".toml")
    tables = parsed_toml(path.read_text("utf-8"), path.name)

    def compiled(phrases: list[str]) -> re.Pattern[str]:
        return re.compile(re.sub(r"\{([a-z_]+)}", lambda part: tables["parts"][part[1]], "|".join(phrases)))

    ranked = ((name, *each) for name, lists in tables["quantities"].items() for each in enumerate(lists))
    return _Vocabulary(compiled(tables["neutral"]), [(name, rank, compiled(each)) for name, rank, each in ranked])


def _in_one_alphabet(word: str) -> str:
    """A word typed with a letter or two from the other keyboard layout."""
    latin, cyrillic = len(re.findall("[a-z]", word)), len(re.findall("[а-я]", word))
    if len(word) > 4 and latin and cyrillic:
        return word.translate(_TO_CYRILLIC if cyrillic > latin else _TO_LATIN)
    return _SINGLE_LETTERS.get(word, word)


@lru_cache(maxsize=4096)
def split(header: str) -> tuple[str, str | None]:
    """A header's words in lower case, and its unit.

    >>> split("Плотность, г/см³")
    ('плотность', 't/m3')
    """
    seen = _UNSEEN.sub("", header[:200]).replace("№", " no ").replace("#", " no ")
    plain = unicodedata.normalize("NFKC", seen).casefold()
    plain = _PER_DRIVE.sub(r"\1 bpf", plain)
    plain = plain.replace("ё", "е").replace("%", " percent ").replace("°", " deg ")
    words = [_in_one_alphabet(word) for word in re.findall(r"[^\W_]+", plain)]
    if unit := SPELLINGS.get("".join(words)):
        return "", unit
    for end in range(len(words), 1, -1):
        for start in range(max(1, end - 5), end):
            unit = SPELLINGS.get("".join(words[start:end]))
            if unit and (words[start:end] != ["in"] or end == len(words)):  # “in” is inches only at the end
                return " ".join(words[:start] + words[end:]), unit
    return " ".join(words), None


def _phrasings(phrase: str) -> Iterator[str]:
    """As typed; without the words that change nothing; and with a word mended that a hyphen or a space broke."""
    words = phrase.split()
    forms = [words]
    for at in range(len(words) - 1) if len(words) <= 8 else ():
        if len(whole := words[at] + words[at + 1]) > 6:
            forms.append([*words[:at], whole, *words[at + 2 :]])
    for form in forms:
        yield " ".join(form)
        yield " ".join(word for word in form if not _vocabulary().neutral.fullmatch(word))


@lru_cache(maxsize=4096)
def identify(words: str, unit: str | None) -> Header | None:
    for phrase in dict.fromkeys(_phrasings(words)):
        for name, rank, pattern in _vocabulary().phrases:
            if pattern.fullmatch(phrase):
                quantity = QUANTITIES.get({"east": "x", "north": "y"}.get(name, name))
                fits = bool(quantity and unit in quantity.factors) if unit else not _NEEDS_A_UNIT.fullmatch(phrase)
                of_particles = phrase.startswith("уд") and unit in ("t/m3", "kg/m3")  # its older meaning
                return Header(name, rank, unit) if fits and not of_particles else None
    if words == "v" and unit is None:
        return Header("vs", 2, None)
    letter = _WITH_A_UNIT.get(words)
    return Header(letter, 1, unit) if letter and unit in QUANTITIES[letter].factors else None


def recognise(header: str) -> Header | None:
    return identify(*split(header))


def quantity_named(header: str) -> str | None:
    """For the file readers, which tell a delimiter and an encoding by the headers that each would give."""
    found = recognise(header)
    return found.name if found else None
