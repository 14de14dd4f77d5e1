"""Which encoding a text is in."""

from __future__ import annotations

import codecs
import math
import re
from collections.abc import Callable
from typing import NamedTuple, Optional

from ...errors import InputError
from ...language import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_BY_FREQUENCY = "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё"
_LETTER_SCORE = {letter: math.log(12 / (rank + 3)) + 0.5 for rank, letter in enumerate(_BY_FREQUENCY)}
# A head start for what Russian Excel writes.
_CODE_PAGES = {"cp1251": 2.0, "koi8-r": 0.0, "cp866": 0.0, "mac-cyrillic": -2.0, "cp1252": 0.0}
_SIGNS = set("№°²³·×–—«»“”‘’…±µ\xa0")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")


Vocabulary = Callable[[str], Optional[str]]  # the quantity that a header names, if the caller knows it


def no_vocabulary(header: str) -> None:
    return None


def _plausibility(word: str, vocabulary: Vocabulary) -> float:
    latin = sum(letter.isascii() for letter in word)
    score = 3.0 if len(word) > 3 and vocabulary(word) is not None else 0.0
    for index, letter in enumerate(word):
        if letter.isascii() or letter in _SIGNS:
            continue
        if letter.lower() in _LETTER_SCORE:
            score += -2 if latin > 1 else _LETTER_SCORE[letter.lower()]
        else:
            score += 1 if "À" <= letter <= "ž" and latin > 1 else -3
        if index and letter.isupper() and word[index - 1].islower():
            score -= 3
    return score


class _Reading(NamedTuple):
    score: float
    code_page: str


def _likeliest_code_page(data: bytes, where: str, vocabulary: Vocabulary) -> str:
    words = set(_FOREIGN_WORD.findall(data))
    readings: dict[tuple[str, ...], _Reading] = {}  # code pages that give the same words are one reading
    for name, head_start in _CODE_PAGES.items():
        decoded = tuple(word.decode(name, "replace") for word in words)
        score = head_start + sum(_plausibility(word, vocabulary) for word in decoded)
        readings.setdefault(decoded, _Reading(score, name))
    best, *others = sorted(readings.values(), reverse=True)
    if others and best.score - others[0].score < 0.5:
        message = Text("{file}: cannot tell the encoding: {first} and {second} both fit. Give it with {--encoding}.")
        raise InputError(message.format(file=where, first=best.code_page, second=others[0].code_page))
    return best.code_page


def detect(data: bytes, where: str, vocabulary: Vocabulary = no_vocabulary) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:4000]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 10 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
        return "utf-8"
    except UnicodeDecodeError as error:
        start = error.start
    foreign = re.sub("[\0-\x7f]+", "", data[max(0, start - 100_000) : start + 100_000].decode("utf-8", "replace"))
    if foreign.count("\ufffd") < len(foreign) / 3:
        line = data.count(b"\n", 0, start) + 1
        message = Text("{file}, row {row}: mixed encodings: UTF-8 with bytes of another. Save it again as UTF-8.")
        raise InputError(message.format(file=where, row=line))
    return _likeliest_code_page(data[max(0, start - 20) : start + 200_000], where, vocabulary)


def is_russian_utf8(data: bytes) -> bool:
    return re.search(rb"[\xd0\xd1][\x80-\xbf]", data) is not None and "\ufffd" not in data.decode("utf-8", "replace")


def decode(data: bytes, encoding: str | None, where: str, vocabulary: Vocabulary = no_vocabulary) -> tuple[str, str]:
    """The text, and the encoding used. A run's files may differ, so what a file proves outranks what is asked."""
    if not encoding or data.startswith(tuple(mark for mark, _ in _MARKS)) or is_russian_utf8(data):
        encoding = detect(data, where, vocabulary)
    try:
        return data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0"), encoding
    except LookupError:
        message = Text("{--encoding}: unknown encoding “{name}”. Try utf-8, cp1251 or koi8-r.", name=encoding)
        raise InputError(message) from None
    except UnicodeError:
        message = Text("{file}: not {name} text. Give its encoding with {--encoding}.", file=where, name=encoding)
        raise InputError(message) from None
