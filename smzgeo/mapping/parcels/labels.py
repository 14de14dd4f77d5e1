"""Which of a layer's fields people know a parcel by."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...geo.backend import Value

CADASTRAL_NUMBER = re.compile(r"\s*\d{1,2}:\d{1,2}:\d{1,7}:\d+")
# Matched against a name without its spaces and signs, best first.
_NUMBER_NAMES = (
    r"(cad|kad|кад).*(num|nom|ном|no$|n$|н$).*|cn|kn|кн|(cadast|kadast|кадаст)r?[eaр]?l?|apn|pin",
    r"(parcel|plot|lot|building|участ[а-я]+|зу)(id|no|num|number)?|(номер|n)(участка|зу|здания)",
    r"number|num|no|nomer|номер|ref|id|code|код|osmid",
)
_ADDRESS_NAMES = (
    r"(full|readable|полный)?(add?res+|addr|адрес|местопол|location).{0,12}",
    r"street|road|улица|ulit[sc]a",
    r"house(no|num|number)?|дом|номердома|dom",
    r"name|название|наименование|имя",
)
_MOST_ADDRESS_FIELDS = 4
_SAMPLE = 200  # values looked at


class Naming(NamedTuple):
    number: str | None
    address: list[str]  # such as a street and a house


def as_text(value: Value) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else " ".join(str(value).split())


def _named(fields: Sequence[str], patterns: Sequence[str]) -> list[str]:
    plain = {name: re.sub(r"[\W_]", "", name.casefold().replace("№", "n")) for name in fields}
    return list(dict.fromkeys(name for pattern in patterns for name in fields if re.fullmatch(pattern, plain[name])))


def naming_fields(attributes: Mapping[str, list[Value]]) -> Naming:
    """A cadastral number is known by its form, whatever its field is called. Failing all, any unique text serves."""
    samples = {name: [each for each in values if each is not None][:_SAMPLE] for name, values in attributes.items()}
    filled = [name for name, sample in samples.items() if any(map(as_text, sample))]
    address = _named(filled, _ADDRESS_NAMES)[:_MOST_ADDRESS_FIELDS]
    others = [name for name in filled if name not in address]
    cadastral = [
        name
        for name in others
        if 2 * sum(bool(CADASTRAL_NUMBER.match(str(each))) for each in samples[name]) > len(samples[name])
    ]
    unique = [
        name for name in others if len({each for each in samples[name] if isinstance(each, str)}) == len(samples[name])
    ]
    return Naming(next(iter([*cadastral, *_named(others, _NUMBER_NAMES), *unique]), None), address)
