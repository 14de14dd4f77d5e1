"""When a station stood at its point, by the table of stations, and that part of a record."""

from __future__ import annotations

import datetime
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from ..formats.seismograms import Trace
from ..recordings.series import Span

_DAY = 86_400
_DATE = re.compile(r"(?P<year>\d{4})[-./](?P<month>\d\d?)[-./](?P<day>\d\d?)|(\d\d?)\.(\d\d?)\.(\d{4})")
_CLOCK = re.compile(
    r"(?i)[ t]?([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(?:z|utc)?(?:([-+])(\d\d):?(\d\d)?)?"
)


class Times(NamedTuple):
    start: float  # s since 1970, or since midnight; infinite where it is left open
    end: float
    is_shared: bool = False  # another station is in the same file

    @property
    def is_dated(self) -> bool:
        return any(math.isfinite(each) and each > 3 * _DAY for each in (self.start, self.end))


def _moment(text: str) -> tuple[float | None, float | None]:
    """The date and the time of day in seconds, as far as they are given. A ValueError for any other text."""
    text, day = re.sub(r" \((a date|дата)\)$", "", text), None  # as a workbook's cell is marked
    if found := _DATE.match(text):
        year, month, date = map(int, found.group(1, 2, 3) if found[1] else found.group(6, 5, 4))
        day, text = datetime.datetime(year, month, date, tzinfo=datetime.timezone.utc).timestamp(), text[found.end() :]
    if not text:
        return day, None
    if not (clock := _CLOCK.fullmatch(text)):
        raise ValueError(text)
    hour, minute, second, zone_hour, zone_minute = (
        float((each or "0").replace(",", ".")) for each in clock.group(1, 2, 3, 5, 6)
    )
    zone = (zone_hour * 60 + zone_minute) * (-1 if clock[4] == "-" else 1)
    return day, (hour * 60 + minute - zone) * 60 + second


def times_in(date: str, start: str, end: str) -> Times | None:
    """From a row's cells. A ValueError if they are not times in order.

    >>> times_in("", "23:50", "00:10")[:2], times_in("11.01.1970", "00:01", "")[:2]
    ((85800.0, 87000.0), (864060.0, inf))
    """
    if not (start or end):
        return None
    (first_day, first), (last_day, last) = _moment(start), _moment(end)
    if any(text.endswith(")") and clock is None for text, clock in ((start, first), (end, last))):
        raise ValueError(start)  # a workbook's date, whose time of day is lost in reading
    day = first_day or (_moment(date)[0] if _DATE.match(date) else None) or last_day or 0.0
    begins = day + (first or 0.0) if start else -math.inf
    ends = (last_day or day) + (_DAY if last is None else last) if end else math.inf
    if ends < begins and not last_day:  # past midnight
        ends += _DAY
    if ends <= begins:
        raise ValueError(end)
    return Times(begins, ends)


def recorded_spans(times: Times, traces: Sequence[Trace]) -> list[Span]:
    """These times, if the traces reach into them; times of day, once for each day on which they do."""
    dated = [trace for trace in traces if trace.is_dated]
    spans = [Span(times.start, times.end)]
    if not times.is_dated:
        start, end = (each if math.isfinite(each) else edge for each, edge in zip(spans[0], (0, _DAY)))
        days = {day for each in dated for day in range(int(each.start // _DAY) - 1, int(each.end // _DAY) + 2)}
        spans = [Span(day * _DAY + start, day * _DAY + end) for day in sorted(days)]
    return [span for span in spans if any(cut(trace, span).sample_count for trace in dated)]


def cut(trace: Trace, span: Span) -> Trace:
    first, last = (round((min(max(edge, trace.start), trace.end) - trace.start) * trace.rate) for edge in span)
    samples = trace.samples[first:last]
    return trace._replace(start=trace.start + first / trace.rate, sample_count=len(samples), samples=samples)
