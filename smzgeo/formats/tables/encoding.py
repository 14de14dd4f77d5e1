"""Which encoding a text is in."""

from __future__ import annotations

import codecs
import math
import re
from collections.abc import Callable
from typing import Optional

from ...errors import InputError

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
    score = 3.0 * (len(word) > 3 and vocabulary(word) is not None)
    for index, letter in enumerate(word):
        if letter.isascii() or letter in _SIGNS:
            continue
        if letter.lower() in _LETTER_SCORE:
            score += -2 if latin > 1 else _LETTER_SCORE[letter.lower()]
        else:
            score += 1 if "À" <= letter <= "ž" and latin > 1 else -3
        score -= 3 * bool(index and letter.isupper() and word[index - 1].islower())
    return score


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
        raise InputError(f"{where}, row {line}: mixed encodings: UTF-8 with bytes of another. Save it again as UTF-8.")
    words = set(_FOREIGN_WORD.findall(data[max(0, start - 20) : start + 200_000]))
    readings: dict[tuple[str, ...], tuple[float, str]] = {}
    for name, head_start in _CODE_PAGES.items():
        decoded = tuple(word.decode(name, "replace") for word in words)
        readings.setdefault(decoded, (head_start + sum(_plausibility(word, vocabulary) for word in decoded), name))
    ranked = sorted(readings.values(), reverse=True)
    if len(ranked) > 1 and ranked[0][0] - ranked[1][0] < 0.5:
        raise InputError(
            f"{where}: cannot tell the encoding: {ranked[0][1]} and {ranked[1][1]} both fit. Give it with --encoding."
        )
    return ranked[0][1]


def is_russian_utf8(data: bytes) -> bool:
    return re.search(rb"[\xd0\xd1][\x80-\xbf]", data) is not None and "\ufffd" not in data.decode("utf-8", "replace")


def decode(data: bytes, encoding: str | None, where: str, vocabulary: Vocabulary = no_vocabulary) -> tuple[str, str]:
    """The text, and the encoding used. A run's files may differ, so what a file proves outranks what is asked."""
    if not encoding or data.startswith(tuple(mark for mark, _ in _MARKS)) or is_russian_utf8(data):
        encoding = detect(data, where, vocabulary)
    try:
        return data.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0"), encoding
    except LookupError:
        raise InputError(f"--encoding: unknown encoding “{encoding}”. Try utf-8, cp1251 or koi8-r.") from None
    except UnicodeError:
        raise InputError(f"{where}: not {encoding} text. Give its encoding with --encoding.") from None
