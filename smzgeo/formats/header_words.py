"""What a free-form header says of the time step, the count of samples, the unit and the kind of motion."""

from __future__ import annotations

import math
import re

_NUMBER = r"(?:\d{1,30}(?:[.,]\d{1,30}|\.)?|\.\d{1,30})(?:[ed][-+]?\d{1,3})?"
_GAP = r"[ \t\",;:=()\[\]_]{0,24}"
_TIME_UNIT = r"(?:msec|ms|мс|seconds?|secs?\.?|s|сек\.?|с)(?![^\W\d_])"
_STEP = re.compile(
    r"(?:(?<![^\W_])(?:dt|δt|∆t|delta(?:[ _]?t)?)|time[ _]?(?:step|interval|increment)"
    r"|sampl(?:e|ing)[ _](?:interval|period)|шаг(?: по)?(?: времени| дискретизации| квантования| оцифровки| записи)?)"
    rf"{_GAP}(?P<before>{_TIME_UNIT})?{_GAP}(?P<number>{_NUMBER}) ?(?P<after>{_TIME_UNIT})?"
)
# The plainer wordings are tried last: a header may also give the frequency of a sensor or of a filter.
_RATE_VALUE = rf"{_GAP}(?:hz|гц|sps|samples/s|1/s)?{_GAP}(?P<number>{_NUMBER})"
_RATES = (
    re.compile(
        r"(?:samp(?:le|ling)?[ _]?(?:rate|freq(?:uency|\.)?)|(?<![^\W_])(?:fs|sps)(?![^\W_])"
        rf"|частота (?:дискретизации|опроса|оцифровки|квантования|выборки|записи|отсч[её]тов)){_RATE_VALUE}"
    ),
    re.compile(r"(?<![\d.,])(?P<number>\d{1,6}(?:[.,]\d{1,9})?) ?(?:sps|samples/s|отсч\w{0,6}\.?/с)\b"),
    re.compile(rf"(?m)(?:^|[,;])[ \t#%/\"]{{0,9}}(?:rate|частота){_RATE_VALUE}"),
)
_MILLISECONDS = re.compile(r"(?i)(?<![^\W_])(?:ms|msec|мс)(?![^\W_])")
_COUNT = re.compile(
    rf"(?:npts|ndata|(?:no\.|number) of (?:points|samples)|(?:число|количество) (?:точек|отсч[её]тов))"
    rf"(?!, ?dt){_GAP}(\d{{1,9}})"
)
_PER_SECOND_SQUARED = r" ?(?:[/_] ?(?:s|sec|с|сек)(?:2|\^2|²|\*\*2|/s|/с)|[·* .](?:s|с)(?:\^?-2|⁻²))"
_UNIT_WORDS = {
    "cm/s2": rf"(?:cm|см){_PER_SECOND_SQUARED}|(?<![^\W_])(?:gals?|гал)\b",
    "mm/s2": rf"(?:mm|мм){_PER_SECOND_SQUARED}",
    "m/s2": rf"(?<![^\W\d_])[mм]{_PER_SECOND_SQUARED}",
    "in/s2": rf"\bin(?:ch(?:es)?)?{_PER_SECOND_SQUARED}",
    "ft/s2": rf"\b(?:ft|feet){_PER_SECOND_SQUARED}",
    "%g": r"% ?g\b",
    "mg": r"(?:units?(?: of |[ :=]{1,9})|[(\[])(?:mg|milli-?g)\b",
    "g": r"units?(?: of |[ :=]{1,9})g\b(?!/)|[(\[]g[)\]]|дол(?:и|ях) g\b"
    r"|(?<![a-z0-9])(?:acc\w{0,9}|ускорение|a)[ ,_]{1,3}(?:in )?g\b(?!/)",
}
_GRAVITY = re.compile(r"\bg ?= ?9[.,]?8[\d.,]{0,9} ?\S{0,12}")
_PEAK = re.compile(r"peak|pga|max|пик|макс")
_ACCELERATION = re.compile(r"acc|ускор|аксел")
_OTHER_MOTION = r"vel(?:ocity)?|disp(?:l|lacement)?|скорость|смещение|перемещение|велосиграмма"
_SPEED_OR_LENGTH = r"(?:[cmсм]?[mм]|in|ft)(?:/(?:sec|s|с))?(?![\w/^*²])"
_SERIES_OF_OTHER = re.compile(rf"(?:{_OTHER_MOTION}) (?:time[ -])?(?:history|series|record|data)|spectr(?:um|a)\b")
_STATES_OTHER = re.compile(
    rf"(?<![^\W_])(?:{_OTHER_MOTION})(?:[ ,_(\[]{{1,3}}(?:in )?{_SPEED_OR_LENGTH}|\W{{0,9}}\Z)"
    rf"|units?(?: of |[ :=]{{1,9}})(?!in ){_SPEED_OR_LENGTH}|[(\[][cmсм]?[mм]/(?:sec|s|с)[)\]]\W{{0,9}}\Z"
)


def _value(number: str) -> float:
    return float(number.replace(",", ".").replace("d", "e"))


def sampling_rate(header: str) -> float | None:
    """In samples a second, if it is stated as a rate.

    >>> [sampling_rate(words) for words in ("fs=50", "at 200 sps", "Частота, Гц: 100", "Частота среза: 40")]
    [50.0, 200.0, 100.0, None]
    """
    found = next(filter(None, (pattern.search(header.casefold()) for pattern in _RATES)), None)
    return _value(found["number"]) if found else None


def time_step(header: str) -> float | None:
    """In seconds.

    >>> [time_step(words) for words in ("DT= .0050 SEC", "DT= 0.005", "Шаг, мс: 5", "Sampling rate: 200 Hz", "t, a")]
    [0.005, 0.005, 0.005, 0.005, None]
    """
    if found := _STEP.search(header.casefold()):
        in_milliseconds = names_milliseconds(found["before"] or found["after"] or "")
        return _value(found["number"]) / (1000 if in_milliseconds else 1)
    rate = sampling_rate(header)
    return 1 / rate if rate else None


def names_milliseconds(words: str) -> bool:
    return _MILLISECONDS.search(words) is not None


def sample_count(header: str) -> int | None:
    found = _COUNT.search(header.casefold())
    return int(found[1]) if found else None


def units_named(words: str) -> list[str]:
    """
    >>> [units_named(words) for words in ("CM/SEC/SEC", "cm/s^2", "a, м/с²", "acceleration_g", "cm/s")]
    [['cm/s2'], ['cm/s2'], ['m/s2'], ['g'], []]
    """
    return [name for name, pattern in _UNIT_WORDS.items() if re.search(pattern, words.casefold())]


def units(header: str, peak: float) -> list[str]:
    """A unit beside a peak value is the samples' only if that value is their peak."""
    found = []
    for line in _GRAVITY.sub("", header.casefold()).splitlines():
        # A comma may be decimal or may part two numbers.
        words = re.findall(r"\d*[.,]?\d+(?:e[-+]?\d{1,2})?", line) + re.findall(r"\d*\.\d+|\d+", line)
        first_peak = _PEAK.search(line)
        if not first_peak or any(math.isclose(_value(word), peak, rel_tol=0.02) for word in words):
            found += units_named(line)
        elif "unit" in (before := line[: first_peak.start()]):
            found += units_named(before)
    return list(dict.fromkeys(found))


def names_acceleration(words: str) -> bool:
    return _ACCELERATION.search(words.casefold()) is not None


def names_other_motion(header: str) -> bool:
    """Whether the samples are said to be velocity, displacement or a spectrum. A peak velocity says nothing of them."""
    lines = [line for line in header.casefold().splitlines() if not _PEAK.search(line) and "init" not in line]
    if _SERIES_OF_OTHER.search("\n".join(lines)) and not names_acceleration(header) and not units_named(header):
        return True
    return any(_STATES_OTHER.search(line) and not names_acceleration(line) and not units_named(line) for line in lines)
