"""H/V of microtremors at every station of a survey."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from ..errors import listing
from ..feedback import Feedback
from ..formats.seismograms import Hints
from ..formats.tables.writers import write_csv
from ..geo.sources import Sources
from ..language import Joined, Plural, Text
from ..options.declared import Options
from ..publish.instrumental import station_plots
from ..publish.instrumental.station_files import LAYER, Columns, Plots, write_stations
from ..publish.plot_files import drawing
from ..recordings.hv import Analysis
from ..stations import positions, resonance
from ..stations.faults import Faults, announce, flag_counts, nothing_usable
from ..stations.files import find_records, parts_of
from ..stations.pairing import Station, pair
from ..stations.positions import Positions
from ..stations.table import StationTable
from ..store.record import RECORD, new_record
from ..store.staging import staged_folder
from .results import Result

_TABLE, _CURVES, _PEAKS, _CRITERIA = "hv.csv", "curves.csv", "peaks.csv", "criteria.csv"
Analyses = Mapping[str, Analysis]  # by id, for the stations that gave a curve
Rows = Iterator[tuple[object, ...]]


def _stations(table: StationTable | None, hints: Hints, options: Options, sources: Sources) -> list[Station]:
    sources.feedback.stage(Text("Finding the records"), 0.0, 0.1)
    paths = find_records(options.records, sources.paths, sources)
    parts = []
    for done, path in enumerate(paths):
        sources.feedback.advance(done / len(paths))
        parts += parts_of(path, hints)
        with Faults(path.name).catching():  # a file that cannot be read is named with its station
            sources.note("record", str(path))
    stations = pair(parts, table)
    recorded = {station.entry.identity for station in stations if station.entry}
    if table and (idle := [each.id or each.file for each in table.entries if each.identity not in recorded]):
        message = Text("{table}: no records were found for {names}.", table=table.table.label)
        sources.feedback.warn(message.format(names=listing(list(dict.fromkeys(idle)))))
    return stations


def _positions(
    stations: Sequence[Station], table: StationTable | None, options: Options, sources: Sources
) -> Positions:
    if table and table.table.has_position:
        return positions.from_table(table, [station.entry for station in stations], options, sources)
    return positions.from_headers([station.parts[0].lonlat for station in stations], sources)


def _analyses(
    stations: Sequence[Station],
    faults: Sequence[Faults],
    hints: Hints,
    options: Options,
    plots: Plots,
    feedback: Feedback,
) -> Analyses:
    """Each station's samples are let go once it is plotted, so memory does not grow with the survey."""
    feedback.stage(Text("H/V"), 0.1, 1.0)
    analyses = {}
    measurements = resonance.measurements(stations, faults, options, hints)
    for done, station in enumerate(stations, start=1):
        if measured := next(measurements):
            analyses[station.id] = measured.analysis
            if path := plots.next_path(station.id):
                with drawing(feedback):
                    station_plots.station_hv(path, station.id, measured)
        del measured  # before the next is read
        feedback.advance(done / len(stations))
    return analyses


def _columns(faults: Sequence[Faults], analyses: Analyses, placed: Positions) -> Columns:
    found = [analyses.get(each.station) for each in faults]
    peaks = [analysis.peak if analysis else None for analysis in found]
    return {
        "id": [each.station for each in faults],
        **placed.plane_columns,
        "f0": np.array([peak.frequency if peak else np.nan for peak in peaks]),
        "a0": np.array([peak.amplitude if peak else np.nan for peak in peaks]),
        "sigma_ln": np.array([analysis.sigma_ln if analysis else np.nan for analysis in found]),
        "windows": [int(analysis.kept.sum()) if analysis else 0 for analysis in found],
        "reliable": [analysis is not None and analysis.is_reliable for analysis in found],
        "clear": [analysis is not None and analysis.is_clear for analysis in found],
        "flags": [";".join(each.flags) for each in faults],
        **placed.degree_columns,
    }


def _curve_rows(analyses: Analyses) -> Rows:
    for name, analysis in analyses.items():
        for row in zip(*(values.tolist() for values in analysis.curve)):
            yield (name, *row)


def _peak_rows(analyses: Analyses) -> Rows:
    for name, analysis in analyses.items():
        for peak in sorted(filter(None, [analysis.peak, *analysis.other_peaks])):
            yield (name, *peak, peak == analysis.peak)


def _criterion_rows(analyses: Analyses) -> Rows:
    for name, analysis in analyses.items():
        for title, criterion in analysis.verdict.criteria.items() if analysis.verdict else ():
            yield (name, title, float(criterion.value), float(criterion.limit), criterion.passed)


def _write_details(folder: Path, analyses: Analyses) -> None:
    write_csv(folder / _CURVES, ("id", "frequency", "hv", "sigma_ln"), _curve_rows(analyses))
    write_csv(folder / _PEAKS, ("id", "frequency", "hv", "is_f0"), _peak_rows(analyses))
    write_csv(folder / _CRITERIA, ("id", "criterion", "value", "limit", "passed"), _criterion_rows(analyses))


def _summary(count: int, analyses: Analyses) -> Text:
    sound = [each.peak.frequency for each in analyses.values() if each.peak and each.is_sound]
    peaked = sum(each.peak is not None for each in analyses.values())
    lines = [Text("Stations: {count}.", count=count)]
    if len(sound) == 1:
        lines.append(Text("A reliable, clear peak at one station: f0 is {f0:.3g} Hz.", f0=sound[0]))
    elif sound:
        line = Plural(
            "A reliable, clear peak at {n} station: f0 from {least:.3g} to {greatest:.3g} Hz.",
            "A reliable, clear peak at {n} stations: f0 from {least:.3g} to {greatest:.3g} Hz.",
            n=len(sound),
        )
        lines.append(line.format(least=min(sound), greatest=max(sound)))
    others = (
        Text("An unclear or unreliable peak: {count}.", count=peaked - len(sound)),
        Text("No clear peak: {count}.", count=len(analyses) - peaked),
        Text("No usable record: {count}.", count=count - len(analyses)),
    )
    return Joined(" ", [*lines, *(line for line in others if line.values["count"])])


def run(options: Options, sources: Sources) -> Result:
    out, feedback = Path(str(options.out)), sources.feedback
    hints = Hints(options.time_step, options.components)
    with staged_folder(out, options.overwrite, sources.feedback) as staging:
        listed = options.stations
        table = None if listed is None else StationTable("stations", listed, False, sources, is_timed=True)
        stations = _stations(table, hints, options, sources)
        placed = _positions(stations, table, options, sources)
        staging.claim([_TABLE, _CURVES, _PEAKS, _CRITERIA, LAYER], sources.paths)

        plots = Plots(staging.new / "plots", options.plots, (station.id for station in stations))
        faults = [Faults(station.id) for station in stations]
        analyses = _analyses(stations, faults, hints, options, plots, feedback)
        if not analyses:
            raise nothing_usable(faults)
        positions.flag_unplaced(faults, placed)
        announce(faults, feedback)

        columns = _columns(faults, analyses, placed)
        write_stations(staging.new / _TABLE, columns, placed, sources.backend)
        _write_details(staging.new, analyses)
        if plots.overview:
            with drawing(feedback):
                station_plots.hv_overview(plots.overview, analyses)
        found = {
            "crs": placed.crs_record,
            "stations": {station.id: [part.path.name for part in station.parts] for station in stations},
            "flags": flag_counts(faults),
        }
        record = new_record("hv", options, sources, found)
        staging.commit(record)
    files = {name: out / name for name in (*record["files"], RECORD)}
    return Result(out, files, dict(columns), record, str(_summary(len(stations), analyses)))
