"""Messages in the caller's language and terms. They are English in the code, and Russian in `locale/`.

A message's blanks are filled by name: `{path}`, `{depth:.1f}`. Three kinds of blank need no value, and come out as
the caller knows them:

    {--crs}             an option: --crs, crs=, or the dialog's label
    {--method:direct}   an option with a value, which may hold blanks: {--column:vs={heading}}
    {@check}            a command
"""

from __future__ import annotations

import copy
import gettext
import string
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import NamedTuple

LANGUAGES = ("en", "ru")


class Naming:
    """What a caller calls the options and commands. This is the command line's way."""

    def option(self, name: str, value: str | None) -> str:
        flag = "--" + name.replace("_", "-")
        return flag if value is None else f"{flag} {value}"

    def repeated(self, name: str, values: Sequence[str]) -> str:
        return " ".join(self.option(name, value) for value in values)

    def command(self, name: str) -> str:
        return f"smzgeo {name}"


class Voice(NamedTuple):
    lang: str
    naming: Naming


# Each thread has its own, so runs in different languages do not mix.
_voice: ContextVar[Voice] = ContextVar("voice", default=Voice("en", Naming()))  # noqa: B039


def voice() -> Voice:
    return _voice.get()


@contextmanager
def speaking(lang: str | None = None, naming: Naming | None = None) -> Iterator[None]:
    """Within this, every message comes out in this language and these terms."""
    token = _voice.set(Voice(lang or voice().lang, naming or voice().naming))
    try:
        yield
    finally:
        _voice.reset(token)


@cache
def _catalogue(lang: str) -> gettext.NullTranslations:
    return gettext.translation("smzgeo", Path(__file__).with_name("locale"), [lang], fallback=True)


def numeral(value: float, spec: str = "") -> str:
    """A number as the language writes it: 1,234.5 or 1 234,5."""
    written = format(value, spec)
    if voice().lang == "ru":
        return written.replace(",", "\xa0").replace(".", ",")
    return written


def _filled(template: str, values: dict[str, object]) -> str:
    parts = []
    for literal, name, spec, _ in string.Formatter().parse(template):
        parts.append(literal)
        if name is None:
            continue
        if name.startswith("--"):
            with speaking("en"):  # it is to be typed, so it keeps its decimal point
                typed = _filled(spec, values) if spec else None
            parts.append(voice().naming.option(name[2:].replace("-", "_"), typed))
        elif name.startswith("@"):
            parts.append(voice().naming.command(name[1:]))
        elif isinstance(value := values[name], (int, float)):
            parts.append(numeral(value, spec or ""))
        elif spec:
            parts.append(numeral(float(value), spec))  # type: ignore[arg-type]  # one of numpy's numbers
        else:
            parts.append(str(value))
    return "".join(parts)


class Text:
    """A message that is put into words when it is shown: by `str`, in the current voice, or by `get`.

    A value may itself be a Text. `context` tells apart equal English messages that differ in translation.

    >>> str(Text("{path}: give {--crs}.", path="wells.csv"))
    'wells.csv: give --crs.'
    """

    def __init__(self, message: str, /, context: str | None = None, **values: object) -> None:
        self.message, self.context, self.values = message, context, values

    def _template(self) -> str:
        catalogue = _catalogue(voice().lang)
        return catalogue.pgettext(self.context, self.message) if self.context else catalogue.gettext(self.message)

    def __str__(self) -> str:
        return _filled(self._template(), self.values)

    def get(self, lang: str) -> str:
        with speaking(lang):
            return str(self)

    def format(self, **values: object) -> Text:
        """The same message with more of its blanks filled."""
        filled = copy.copy(self)
        filled.values = {**self.values, **values}
        return filled

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.get("en") == other.get("en")

    def __hash__(self) -> int:
        return hash(self.get("en"))

    def __repr__(self) -> str:
        return f"Text({self.message!r})"


class Plural(Text):
    """A message whose words agree with the count `n`.

    >>> str(Plural("{n} row", "{n} rows", n=2))
    '2 rows'
    """

    def __init__(self, message: str, plural: str, /, n: int, **values: object) -> None:
        super().__init__(message, None, n=n, **values)
        self.plural, self.count = plural, int(n)

    def _template(self) -> str:
        return _catalogue(voice().lang).ngettext(self.message, self.plural, self.count)


class Joined(Text):
    """Several messages or names as one, each still following the language."""

    def __init__(self, separator: str, parts: Iterable[object]) -> None:
        super().__init__(separator)
        self.parts = list(parts)

    def __str__(self) -> str:
        return self.message.join(str(part) for part in self.parts)


class Capitalised(Text):
    """A phrase as the start of a sentence."""

    def __init__(self, phrase: Text) -> None:
        super().__init__(phrase.message)
        self.phrase = phrase

    def __str__(self) -> str:
        words = str(self.phrase)
        first_word = words.partition(" ")[0]
        return words[0].upper() + words[1:] if first_word.rstrip(",:;").isalpha() else words  # f0 stays f0


class Mention(Text):
    """An option whose name is known only at run time, as the blank {--name} would give it."""

    def __str__(self) -> str:
        return voice().naming.option(self.message, None)


class Repeated(Text):
    """An option with several values, as the caller would write it."""

    def __init__(self, name: str, given: Iterable[str]) -> None:
        super().__init__(name)
        self.given = list(given)

    def __str__(self) -> str:
        return voice().naming.repeated(self.message, self.given)


def say(message: str, /, context: str | None = None, **values: object) -> str:
    """A message in words at once, for what is written into a result."""
    return str(Text(message, context, **values))
