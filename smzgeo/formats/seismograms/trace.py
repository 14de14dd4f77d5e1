"""What every reader gives: runs of evenly spaced samples, each from a known channel."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import BinaryIO, Literal, NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...language import Text

# Three days of three components at 250 samples a second fit in both.
MOST_BYTES = 2_000_000_000
MOST_SAMPLES = 200_000_000
LONGEST_CLOCK_STEP = 300.0  # s; a longer way back in time is taken for another record

_YEAR = 365 * 86_400
_RATES = (0.001, 100_000.0)
_COMPONENTS = {"Z": "ZVU", "N": "NY", "E": "EX"}
_COMPONENT_WORDS = {
    "Z": r"z|v|u|ud\d?|up|down|dwn|vt|vert\w*|верт\w*|[a-z?]{2}z",
    "N": r"n|ns\d?|y|north\w*|сю|север\w*|[a-z?][hlnp]n",
    "E": r"e|ew\d?|x|east\w*|вз|зв|восток\w*|[a-z?][hlnp]e",
}
# SEED's codes. L is a low-gain seismometer in some networks, and an accelerometer in others.
_MOTION_OF_INSTRUMENT = {"H": "velocity", "P": "velocity", "N": "acceleration"}
_NUMBERED_SENSOR = re.compile(r"(?i)(?:ud|ns|ew)(\d)")  # as KiK-net's UD1 and UD2


class Channel(NamedTuple):
    """The codes are empty where a file states none."""

    network: str
    station: str
    location: str
    code: str  # such as HHZ
    motion: str | None = None  # acceleration, velocity or displacement, if the file tells
    orientation: str = ""  # the component by the angles in its header

    @property
    def named_component(self) -> str:
        """Z, N or E; otherwise the code's own last letter, such as 1 or 2."""
        letter = self.code[-1:].upper()
        by_letter = (name for name, letters in _COMPONENTS.items() if letter and letter in letters)
        return component_in_words(self.code) or next(by_letter, letter)

    @property
    def component(self) -> str:
        return self.orientation or self.named_component

    @property
    def is_misnamed(self) -> bool:
        return self.named_component in _COMPONENTS and self.named_component != self.component

    @property
    def sensor_number(self) -> str:
        found = _NUMBERED_SENSOR.fullmatch(self.code)
        return found[1] if found else ""

    @property
    def stream(self) -> str:
        """A SEED code's letters for the band and the instrument; a name such as UD2 or N-S has none."""
        is_seed = len(self.code) == 3 and self.code.isalnum() and not self.sensor_number
        return self.code[:2] if is_seed else ""


class Trace(NamedTuple):
    channel: Channel
    start: float  # seconds since 1970, UTC; in a file with no date, since its first sample
    rate: float  # samples a second
    sample_count: int  # with `Hints.headers_only`, 0 if the header does not tell
    samples: Array  # in the file's own unit; empty with `Hints.headers_only`
    lonlat: tuple[float, float] | None = None
    order_assumed: bool = False  # nothing in the file tells which column is which component
    unit: str | None = None  # of acceleration, where a text states one

    @property
    def end(self) -> float:
        """When the sample after the last would fall."""
        return self.start + self.sample_count / self.rate

    @property
    def is_dated(self) -> bool:
        return abs(self.start) > _YEAR


class Damage(NamedTuple):
    kind: str  # truncated or damaged
    text: Text  # names the file


class Seismogram(NamedTuple):
    format: str
    traces: list[Trace]
    damage: list[Damage]


class Hints(NamedTuple):
    """What the caller knows of files that do not say, and how much it wants read."""

    time_step: float | None = None
    components: str | None = None  # the order of unnamed columns, such as ZNE
    headers_only: bool = False
    station: str | None = None  # a reader may pass over the traces of other stations


ByteOrder = Literal["<", ">"]
Contents = tuple[list[Trace], list[Damage]]
NO_SAMPLES = np.empty(0)


class Format(NamedTuple):
    name: str
    recognises: Callable[[bytes], bool]  # from the file's first bytes
    read: Callable[[BinaryIO, str, Hints], Contents]  # the file, and its name for messages


def code_text(raw: bytes) -> str:
    """A station's or a channel's code from a binary header."""
    raw = raw.partition(b"\0")[0]
    try:
        text = raw.decode("utf-8")
    except UnicodeDecodeError:
        text = raw.decode("cp1251", "replace")
    return "".join(filter(str.isprintable, text)).strip()


def motion_of_code(code: str) -> str | None:
    return _MOTION_OF_INSTRUMENT.get(code[1].upper()) if len(code) == 3 else None


def motion_in_words(words: str) -> str | None:
    """What a unit or a kind of sensor says is recorded.

    >>> motion_in_words("mm/s"), motion_in_words("Accelerometer"), motion_in_words("counts")
    ('velocity', 'acceleration', None)
    """
    if re.search(r"(?i)accel|ускор|аксел|[mм]/[sс](ec)?(2|\^2|²|/s)|\bgal\b|[(\[]g[)\]]", words):
        return "acceleration"
    return "velocity" if re.search(r"(?i)veloci|скорост|велосим|[mм]/[sс]", words) else None


def component_in_words(label: str) -> str | None:
    """The component that a column's title names.

    >>> [component_in_words(label) for label in ("S Z", "N-S", "acc_e", "HHZ", "counts")]
    ['Z', 'N', 'E', 'Z', None]
    """
    plain = re.sub(r"(?<![^\W_])(\w)[-/–](\w)(?![^\W_])", r"\1\2", re.sub(r"[(\[].*", "", label[:100].casefold()))
    for word in reversed(re.findall(r"(?:[^\W_]|\?)+", plain)):
        for component, pattern in _COMPONENT_WORDS.items():
            if re.fullmatch(pattern, word):
                return component
    return None


def is_plausible_rate(rate: Array) -> Array:
    return (rate >= _RATES[0]) & (rate <= _RATES[1])


def require_rate(rate: float, file: str) -> float:
    if not is_plausible_rate(rate):
        raise InputError(Text("{file}: {rate:g} samples a second is not a seismogram's rate.", file=file, rate=rate))
    return rate


def misnamed(file: str, channel: Channel) -> Text:
    message = Text("{file}: channel {code} was taken as component {component}, as the angles in its header say.")
    return message.format(file=file, code=channel.code, component=channel.component)


def cut_short(file: str, promised: int, found: int) -> Damage:
    message = Text("{file} is cut short: of the {promised:,} samples that its header promises, it holds {found:,}.")
    return Damage("truncated", message.format(file=file, promised=promised, found=found))
