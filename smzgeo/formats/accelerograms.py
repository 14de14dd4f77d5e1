"""Accelerogram files: PEER AT2 in both header styles, SHAKE-style text, and one or two columns."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import NamedTuple

from .. import limits
from ..errors import InputError
from .tables.encoding import decode
from .tables.files import read_bytes

ACCELERATION_UNITS = {"g": 1.0, "m/s2": 1 / 9.80665, "cm/s2": 1 / 980.665, "%g": 0.01, "mm/s2": 1 / 9806.65}

_NUMBER = r"[-+]?(?:\d{1,30}\.?\d{0,30}|\.\d{1,30})(?:[eEdD][-+]?\d{1,3})?"
_STEP = re.compile(rf"(?i)(?:\bdt|time[ _]step|шаг)[ \t\",:=()sс]{{0,12}}?({_NUMBER.replace('.', '[.,]', 1)})")
_COUNT = re.compile(r"(?i)(?:npts\s{0,9}=|no\. of points)[ \t\",:=]{0,12}(\d{1,9})")
_OLD_PEER = re.compile(rf"(?im)^[ \t]{{0,20}}(\d{{1,9}})[ \t]{{1,20}}({_NUMBER})[ \t]{{1,20}}NPTS")
_UNIT_WORDS = {
    "cm/s2": r"cm/s(ec)?(2|\^2|²|/s|\*\*2)|см/с(2|\^2|²)|\bgals?\b",
    "mm/s2": r"mm/s(ec)?(2|\^2|²|/s|\*\*2)|мм/с(2|\^2|²)",
    "m/s2": r"(?<![cm])m/s(ec)?(2|\^2|²|/s|\*\*2)|(?<![см])м/с(2|\^2|²)",
    "%g": r"% ?g\b",
    "g": r"units of g\b|[(\[]g[)\]]|(?<![a-z0-9])(accel\w{0,9}|ускорение)[ ,_]{1,3}(in )?g\b",
}
_GRAVITY = re.compile(r"\bg ?= ?9[.,]?8[\d.,]{0,9} ?\S{0,12}")
_PEAK = re.compile(r"peak|pga|max|пик|макс")
_OTHER_MOTION = re.compile(
    r"(velocity|displacement) time (history|series)"
    r"|\b(vel(ocity)?|disp(lacement)?|скорость|смещение|перемещение)([ ,_(\[]{1,3}(in )?[cmсм]?[mм]\b|\s{0,9}\Z)"
)


class Accelerogram(NamedTuple):
    time_step: float
    acceleration: list[float]  # g
    unit: str | None  # the file's own, or else the one given; None if g was assumed


def _numbers(line: str, decimal_comma: bool) -> list[float] | None:
    line = line.replace("−", "-").replace('","', ";").replace('"', "")
    line = line.replace(",", ".") if decimal_comma else line
    # Fixed-width Fortran output leaves no space before a minus sign.
    words = re.sub(r"(?<=\d)-(?=\d*\.)", " -", line).replace(";", " ").replace(",", " ").split()
    if not all(re.fullmatch(_NUMBER, word) for word in words):
        return None
    return [float(word.lower().replace("d", "e")) for word in words]


def _split(text: str, file: str) -> tuple[str, list[list[float]]]:
    """The header's text, and the rows of numbers under it."""
    lines = text.replace("\xa0", " ").splitlines()
    limits.require(len(lines), 2 * limits.MOTION_SAMPLES + 1000, "lines", file)
    tail = [line.strip() for line in lines[-200:] if line.strip() and line.strip()[0] != "#"][-5:]
    decimal_comma = not any("." in line for line in tail) and any(re.search(r"\d,\d", line) for line in tail)
    header: list[str] = []
    rows: list[list[float]] = []
    count = 0
    for number, line in enumerate(lines, start=1):
        values = _numbers(line, decimal_comma)
        if values is None and len(rows) < 3 and number <= 100:
            header, rows = lines[:number], []
        elif values is None and not line.lstrip().startswith("#"):
            raise InputError(f"{file}, row {number}: “{line.strip()[:40]}” is not a row of numbers.")
        elif values:
            rows.append(values)
            count += len(values)
            limits.require(count, 2 * limits.MOTION_SAMPLES, "numbers", file)
    # A spoilt row among the first few must not pass for the end of the header.
    for line in header[-3:] if rows else ():
        fields = re.split(r"[;\s]+" if decimal_comma else r"[,;\s]+", line[:500].strip())
        numeric = sum(bool(_numbers(field, decimal_comma)) for field in fields)
        if len(fields) == len(rows[0]) and numeric >= max(1, len(fields) - 1) and not re.search("(?i)dt|npts|^#", line):
            raise InputError(f"{file}, row {len(header)}: “{header[-1].strip()[:40]}” is not a row of numbers.")
    return "\n".join(line[:500] for line in header), rows


def _time_step(times: list[float], file: str) -> float:
    step = (times[-1] - times[0]) / (len(times) - 1)
    for index, time in enumerate(times):
        if not abs(time - times[0] - index * step) <= 0.2 * step or not step:
            raise InputError(f"{file}: the first column is not evenly spaced time: sample {index + 1} is at {time:g}.")
    return step


def _take_bare_header(rows: list[list[float]]) -> tuple[int | None, float | None]:
    """Remove a count of samples, and perhaps a time step, that stand unlabelled over the record."""
    for height in (1, 2):
        opening, body = sorted(value for row in rows[:height] for value in row), rows[height:]
        if len(body) < 2 or not 0 < len(opening) <= 2 or not (opening[-1] > 9 and opening[-1].is_integer()):
            continue
        counts_them = opening[-1] in (len(body), sum(map(len, body)))
        if counts_them or (height == 1 and len(opening) == 2 != len(body[0])):
            del rows[:height]
            return int(opening[-1]), opening[0] if len(opening) == 2 else None
    return None, None


def _runs_down_columns(rows: list[list[float]]) -> bool:
    """Whether a value is nearer to the one under it than to the next in its row: then each column is a record."""
    full = rows[:-1]
    along = sum(abs(a - b) for row in full[1:] for a, b in zip(row, row[1:]))
    down = sum(abs(a - b) for above, row in zip(full, full[1:]) for a, b in zip(above[1:], row[1:]))
    return down < 0.7 * along or all(a[0] < b[0] for a, b in zip(rows, rows[1:]))


def _stated_units(header: str, peak: float) -> list[str]:
    """A unit beside a peak value is the samples' only if that value is their peak."""
    found = []
    for line in _GRAVITY.sub("", header.casefold()).splitlines():
        numbers = [abs(float(word.replace(",", "."))) for word in re.findall(r"\d*[.,]?\d+(?:e[-+]?\d{1,2})?", line)]
        numbers += [float(word) for word in re.findall(r"\d*\.\d+|\d+", line)]
        if not _PEAK.search(line) or any(math.isclose(number, peak, rel_tol=0.02) for number in numbers):
            found += [name for name, words in _UNIT_WORDS.items() if re.search(words, line)]
    return list(dict.fromkeys(found))


def read_accelerogram(path: Path, unit: str | None = None, time_step: float | None = None) -> Accelerogram:
    """`unit` and `time_step` serve where the file states none."""
    file = path.name
    data = read_bytes(path, limits.MOTION_BYTES)
    try:
        text = decode(data, None, file)[0]
    except InputError:  # only the header's wording is at stake
        text = data.decode("cp1251", "replace")
    header, rows = _split(text, file)
    other = _OTHER_MOTION.search(header.casefold())
    if other and (other[2] or not re.search("(?i)acc|ускор|аксел", header)):
        raise InputError(f"{file}: not an accelerogram: it holds velocity or displacement.")
    old, count_found, step_found = _OLD_PEER.search(header), _COUNT.search(header), _STEP.search(header)
    count = int(old[1]) if old else int(count_found[1]) if count_found else None
    stated = _numbers(old[2] if old else step_found[1] if step_found else "", True)
    step = stated[0] if stated else None
    bare_count, bare_step = _take_bare_header(rows)
    count, step = bare_count or count, bare_step or step
    if sum(map(len, rows)) < 8 or len(rows) < 2:
        raise InputError(f"{file}: not an accelerogram: too few numbers.")

    values = [value for row in rows for value in row]
    widths = {len(row) for row in rows[:-1]}
    if widths == {2} and count != len(values):
        if len(rows[-1]) != 2:
            raise InputError(f"{file}: the last row lacks its time or its acceleration; the file is cut short.")
        step, values = _time_step(values[0::2], file), values[1::2]
    elif len(widths) > 1 or len(rows[-1]) > max(widths):
        raise InputError(f"{file}: not an accelerogram: its rows hold different counts of numbers.")
    elif widths != {1} and count is None and (max(widths) < 5 or _runs_down_columns(rows)):
        raise InputError(f"{file}: several columns, which may be several components. Keep time and one acceleration.")
    if count is not None:
        if len(values) < count or any(values[count:]):
            raise InputError(f"{file}: the header promises {count} samples, but there are {len(values)}.")
        values = values[:count]
    limits.require(len(values), limits.MOTION_SAMPLES, "samples", file)
    step = step if step is not None else time_step
    if step is None:
        raise InputError(f"{file}: no time step in the file. Give it with --time-step.")
    if not 1e-4 <= step <= 0.1:
        raise InputError(f"{file}: a time step of {step:g} s is not that of an accelerogram (0.0001 to 0.1 s).")

    units = _stated_units(header, max(map(abs, values), default=0.0))
    if len(units) > 1 and not unit:
        raise InputError(f"{file}: cannot tell the unit of the record: {' or '.join(units)}. Give --motion-unit.")
    unit = units[0] if len(units) == 1 else unit
    acceleration = [value * ACCELERATION_UNITS[unit or "g"] for value in values]
    greatest = max(map(abs, acceleration), default=0.0)
    if not math.isfinite(greatest) or greatest < 1e-9 or len(acceleration) < 8:
        raise InputError(f"{file}: not an accelerogram: it holds no motion.")
    if greatest > (5 if unit else 1.5):
        raise InputError(
            f"{file}: a peak of {greatest:.3g} g is not plausible; the unit is probably "
            f"{'cm/s2' if greatest > 15 else 'm/s2'}. Give it with --motion-unit."
        )
    return Accelerogram(step, acceleration, unit)
