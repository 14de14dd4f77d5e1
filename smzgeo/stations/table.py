"""The user's table of stations: ids, files, events, gains and positions, in any form that boreholes may take."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, listing
from ..feedback import Feedback
from ..formats.tables import cells
from ..geo.sources import Sources, label
from ..language import Joined, Text
from ..options.option import Source
from ..survey.find_tables import Table, find_tables
from ..survey.measurements import Measurements
from .files import Part, stem
from .times import Times, times_in

# Headers beyond those that every table may have.
_HEADERS = {
    "id": ["станция", "№ станции", "номер станции", "код станции", "сейсмостанция", "пункт наблюдения", "sta"],
    "file": [
        *("file", "files", "file name", "filename", "file_name", "path", "record", "folder"),
        *("файл", "файлы", "имя файла", "файл записи", "путь", "запись", "папка"),
    ],
    "event": [
        "event",
        "event id",
        "event_id",
        "earthquake",
        "session",
        "событие",
        "№ события",
        "землетрясение",
        "сеанс",
    ],
    "gain": ["gain", "sensitivity", "усиление", "коэффициент усиления", "чувствительность"],
    "start": [
        *("start", "starttime", "start time", "start_time", "time start", "begin", "time from"),
        *("начало", "время начала", "начало записи", "время начала записи"),
    ],
    "end": [
        *("end", "endtime", "end time", "end_time", "time end", "stop", "stop time", "finish", "time to"),
        *(
            "конец",
            "окончание",
            "время окончания",
            "время конца",
            "конец записи",
            "окончание записи",
            "время окончания записи",
        ),
    ],
    "date": ["date", "дата", "дата записи"],
}
for _name in ("start", "end"):
    _HEADERS[_name] += [form.format(title) for title in _HEADERS[_name] for form in ("{} (UTC)", "{} UTC", "{}_utc")]
_MOST_LISTED = 30
Point = tuple[float, float]


class Entry(NamedTuple):
    row: int
    id: str  # each is empty, or None, where the table does not give it
    file: str
    event: str
    gain: float | None
    xy: Point | None
    lonlat: Point | None
    times: Times | None = None

    @property
    def identity(self) -> object:
        """What the rows of one station share."""
        return cells.key(self.id) or (self.xy, self.lonlat)

    def names_a_file(self, parts: Sequence[Part]) -> bool:
        """Whether its id is a file's whole name, which would be a poor name for a station."""
        return any(self.id.casefold() == part.path.name.casefold() != stem(part.path).casefold() for part in parts)


def _key(name: str) -> str:
    """A spreadsheet drops the zeros of 007, and Windows turns the slashes."""
    plain = cells.key(name.replace("\\", "/").removeprefix("./").strip("/"))
    return plain.lstrip("0") or plain if plain.isdigit() else plain


def _spellings(path: Path) -> Iterator[str]:
    """Its ends, from the whole path down to its name alone."""
    pieces = path.absolute().parts
    yield str(path)
    for first in range(len(pieces)):
        yield "/".join(pieces[first:])


def _indexed(named: Iterable[tuple[str, Entry]]) -> dict[str, list[Entry]]:
    """The rows under each name, one for each stretch of time."""
    index: dict[str, dict[Times | None, Entry]] = {}
    for name, entry in named:
        index.setdefault(_key(name), {})[entry.times] = entry
    return {key: list(rows.values()) for key, rows in index.items()}


def _points(columns: Sequence[Sequence[float | None]]) -> list[Point | None]:
    return [None if x is None or y is None else (x, y) for x, y in zip(*columns)]


class StationTable:
    def __init__(self, role: str, source: Source, needs_files: bool, sources: Sources, is_timed: bool = False) -> None:
        self.table = self._the_table(role, source, needs_files, sources)
        self._columns = Measurements(self.table, {}, sources.feedback)
        labels = [self._columns.labels(name) for name in ("id", "file", "event")]
        rows = zip(self.table.rows, *labels, self._gains(), self._plane_points(), self._degrees())
        self.entries = [Entry(row.number, *rest) for row, *rest in rows]
        if is_timed:
            self._read_times(sources.feedback)
            self._part_shared_files()
        elif self.table.has("start", "end"):
            message = Text("{table}: its start and end times were not used. Only {@hv} cuts records by them.")
            sources.feedback.warn(message.format(table=self.table.label))
        self._require_sound_rows()
        if needs_files:
            self._name_unused_numbers(sources.feedback)
        elif any(entry.gain for entry in self.entries):
            message = Text("{table}: its gains were not used. They are read only from {@ratio}'s table of records.")
            sources.feedback.warn(message.format(table=self.table.label))

    @staticmethod
    def _the_table(role: str, source: Source, needs_files: bool, sources: Sources) -> Table:
        def suits(table: Table) -> bool:
            if needs_files:
                return table.has("id") and table.has("file")
            return table.has("id", "file") and (table.has_position or (table.has("id") and table.has("file")))

        sheets = sources.sheets(role, source, None)
        tables = [table for sheet in sheets for table in find_tables(sheet, _HEADERS) if table.rows and suits(table)]
        if len(tables) > 1:
            message = Text("{file}: holds several tables of stations ({tables}). Keep one.", file=label(source))
            raise InputError(message.format(tables=listing([table.label for table in tables])))
        if not tables and needs_files:
            raise InputError(Text("{file}: needs a table with the columns id, event and file.", file=label(source)))
        if not tables:
            message = Text("{file}: needs a table with the columns id (or file), and x and y (or lon and lat).")
            raise InputError(message.format(file=label(source)))
        return tables[0]

    def _gains(self) -> list[float | None]:
        gains = []
        for index, cell in enumerate(self._columns.raw("gain")):
            gains.append(None if cells.is_blank(cell) else cells.number(cell))
            if not cells.is_blank(cell) and not 0 < abs(gains[-1] or 0) < math.inf:
                self._columns.fault(index, Text("the gain “{value}” is zero, or not a number", value=cells.text(cell)))
        return gains

    def _read_times(self, feedback: Feedback) -> None:
        unread = []
        for index, row in enumerate(zip(*(self._columns.raw(name) for name in ("date", "start", "end")))):
            try:
                times = times_in(*("" if cells.is_blank(cell) else cells.text(cell) for cell in row))
                self.entries[index] = self.entries[index]._replace(times=times)
            except ValueError:
                unread.append(self.entries[index].id or self.entries[index].file)
        if unread:
            message = Text(
                "{table}: the start and end of {names} were not used. They must be times in order, written as text "
                "such as 10:05 or 2024-05-01 10:05:30."
            )
            feedback.warn(message.format(table=self.table.label, names=listing(unread)))

    def _part_shared_files(self) -> None:
        """Stations in one file need times of their own. One with no end lasts until the next starts."""
        whole = Times(-math.inf, math.inf)
        by_file: dict[str, list[tuple[int, Entry, Times]]] = {}
        for index, entry in enumerate(self.entries):
            if entry.file and index not in self._columns.faults:
                by_file.setdefault(_key(entry.file), []).append((index, entry, entry.times or whole))
        for rows in by_file.values():
            for index, entry, times in rows:
                starts = [own.start for _, other, own in rows if other.identity != entry.identity]
                if starts and (times.start in starts or not entry.times):
                    cause = Text(
                        "another station is in the same file; give each its own start and end, as text such as 10:05"
                    )
                    self._columns.fault(index, cause)
                elif starts:
                    following = min((start for start in starts if start > times.start), default=math.inf)
                    end = following if math.isinf(times.end) else times.end
                    self.entries[index] = entry._replace(times=Times(times.start, end, is_shared=True))

    def _plane_points(self) -> list[Point | None]:
        if self.table.sheet.has_points:
            width = len(self.table.headings)
            return _points([[cells.number(row.at(width + axis)) for row in self.table.rows] for axis in (0, 1)])
        return _points([self._columns.numbers(name) for name in ("x", "y")])

    def _degrees(self) -> list[Point | None]:
        if self.table.sheet.has_points or not (self.table.has("lon") and self.table.has("lat")):
            return [None] * len(self.table.rows)
        return _points([self._columns.degrees(name) for name in ("lon", "lat")])

    def _require_sound_rows(self) -> None:
        """A slip here is mended in seconds, and is found before any record is read."""
        placed: dict[object, Entry] = {}
        for index, entry in enumerate(self.entries):
            if (entry.xy or entry.lonlat) and index not in self._columns.faults:
                first = placed.setdefault(entry.identity, entry)
                if (first.xy, first.lonlat) != (entry.xy, entry.lonlat):
                    cause = Text("station {id} has another position on row {row}", id=entry.id, row=str(first.row))
                    self._columns.fault(index, cause)
        problems = [
            Text("{table}, row {row}: {cause}.", table=self.table.label, row=self.entries[index].row, cause=cause)
            for index, causes in sorted(self._columns.faults.items())
            for cause in causes
        ]
        if problems:
            raise InputError(Joined("\n", problems[:_MOST_LISTED]))

    def _name_unused_numbers(self, feedback: Feedback) -> None:
        """Gains under a header that is not known would otherwise be lost in silence."""
        for position, heading in self.table.unrecognised:
            if any(cells.number(row.at(position)) is not None for row in self.table.rows):
                message = Text(
                    "{table}: the numbers under “{column}” were not used. If they are gains, head them “gain”."
                )
                feedback.warn(message.format(table=self.table.label, column=heading))

    @cached_property
    def _by_file(self) -> dict[str, list[Entry]]:
        return _indexed((entry.file, entry) for entry in self.entries if entry.file)

    @cached_property
    def _by_id(self) -> dict[str, list[Entry]]:
        """Rows that name a file are for that file alone."""
        return _indexed((entry.id, entry) for entry in self.entries if entry.id and not entry.file)

    def entry_named(self, station: str) -> Entry | None:
        return next((entry for entry in self.entries if _key(entry.id) == _key(station)), None)

    def entries_for(self, parts: Sequence[Part]) -> list[Entry]:
        """The rows that name one of these files, or their station's code, or else their folder."""
        files = [name for part in parts for name in (*_spellings(part.path), stem(part.path), part.name)]
        codes = []
        for network, station, location in (part.sensor for part in parts if part.sensor):
            codes += [f"{network}.{station}.{location}", f"{network}.{station}", f"{station}.{location}", station]
            codes += [station.partition("_")[2]]  # SAC files may have the network in the station's field
        folders = [name for folder in list(parts[0].path.absolute().parents)[:2] for name in _spellings(folder)]
        tries = ((self._by_file, files + folders), (self._by_id, files + codes + folders))
        return next((rows[key] for rows, names in tries for key in map(_key, names) if key in rows), [])
