"""Spectral increments and ΔI at each station, against a reference station."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..formats.seismograms import Hints
from ..formats.tables.writers import write_csv
from ..geo.sources import Sources
from ..language import Joined, Text
from ..options.declared import Options
from ..publish.instrumental import station_plots
from ..publish.instrumental.station_files import LAYER, Columns, Plots, write_stations
from ..publish.plot_files import drawing
from ..recordings.ratios import BANDS, HEADLINE, PERIODS, band_mean, mean_and_scatter
from ..stations import positions
from ..stations.events import Reading
from ..stations.faults import announce, flag_counts, nothing_usable
from ..stations.increments import Comparison, compare
from ..stations.positions import Positions
from ..stations.table import StationTable
from ..store.record import RECORD, new_record
from ..store.staging import staged_folder
from .results import Result

_TABLE, _BANDS, _SPECTRA, _EVENTS = "stations.csv", "bands.csv", "spectra.csv", "events.csv"
# By source: the measure's name in the tables, and in words.
_MEASURE_NAMES = {"earthquake": "response_spectra", "noise": "fourier_spectra"}
_MEASURES = {"earthquake": Text("5 % response spectra of earthquakes"), "noise": Text("Fourier spectra of noise")}
Rows = Iterator[tuple[object, ...]]


def _positions(
    comparison: Comparison, records: StationTable, apart: StationTable | None, options: Options, sources: Sources
) -> Positions:
    stations = comparison.stations
    if apart and apart.table.has_position:
        return positions.from_table(apart, [apart.entry_named(each.id) for each in stations], options, sources)
    if records.table.has_position:
        return positions.from_table(records, [each.entry for each in stations], options, sources)
    return positions.from_headers([each.lonlat for each in stations], sources)


def _columns(comparison: Comparison, placed: Positions, measure: str) -> Columns:
    stations = comparison.stations
    return {
        "id": [station.id for station in stations],
        **placed.plane_columns,
        "delta_i_measured": np.array([comparison.over_average_soil(station) for station in stations]),
        "flags": [";".join(station.faults.flags) for station in stations],
        "measure": [measure] * len(stations),
        "band": [str(HEADLINE)] * len(stations),
        **placed.degree_columns,
    }


def _band_rows(comparison: Comparison, measure: str) -> Rows:
    for station in comparison.compared:
        for band in BANDS:
            yield (station.id, str(band), *comparison.increment(station, band), measure)


def _spectrum_rows(comparison: Comparison) -> Rows:
    for station in comparison.compared:
        for period, mean, scatter in zip(PERIODS, *mean_and_scatter(station.by_event)):
            if math.isfinite(mean):
                yield (station.id, period, mean, scatter)


def _event_rows(comparison: Comparison) -> Rows:
    for station in comparison.compared:
        for event, lg_ratio in station.lg_ratios.items():
            for band in BANDS:
                level = float(band_mean(lg_ratio, band))
                yield (station.id, event, str(band), 10**level, comparison.points_per_decade * level)


def _write_details(folder: Path, comparison: Comparison, measure: str) -> None:
    header = ("id", "band", "ratio", "delta_i", "delta_i_std", "events", "measure")
    write_csv(folder / _BANDS, header, _band_rows(comparison, measure))
    write_csv(folder / _SPECTRA, ("id", "period", "delta_lg_sa", "delta_lg_sa_std"), _spectrum_rows(comparison))
    write_csv(folder / _EVENTS, ("id", "event", "band", "ratio", "delta_i"), _event_rows(comparison))


def _plot(plots: Plots, comparison: Comparison, measure: Text, sources: Sources) -> None:
    sources.feedback.stage(Text("Plotting"), 0.7, 1.0)
    for done, station in enumerate(comparison.compared):
        sources.feedback.advance(done / len(comparison.compared))
        if station.lg_ratios and (path := plots.next_path(station.id)):
            with drawing(sources.feedback):
                station_plots.station_ratio(path, station, comparison, measure)
    if plots.overview:
        with drawing(sources.feedback):
            station_plots.ratio_overview(plots.overview, comparison, measure)


def _cautions(options: Options, reference: str) -> Iterator[Text]:
    if options.reference_ground is None:
        yield Text(
            "Station {id} was taken to stand on rock, so each delta_i_measured is a point less than its ΔI. Confirm "
            "it with {--reference-ground:rock}, or give {--reference-ground:average}.",
            id=reference,
        )
    if options.source == "noise":
        yield Text("Noise depends on its sources as well as on the ground, so its increments are only auxiliary.")


def _summary(comparison: Comparison, measure: Text) -> Text:
    increments = [comparison.increment(station).delta_i for station in comparison.compared]
    known = [each for each in increments if math.isfinite(each)]
    if not known:
        return Text("No station's records cover the whole band from 0.1 to 2 s.")
    finding = Text(
        "ΔI = {factor:g}·lg(ratio) over station {reference}, by {measure} from 0.1 to 2 s: {least:+.2f} to "
        "{greatest:+.2f}. Stations: {count} of {total}.",
        factor=comparison.points_per_decade,
        reference=comparison.reference.id,
        measure=measure,
    ).format(least=min(known), greatest=max(known), count=len(known), total=len(increments))
    return Joined("\n", [finding, Text("Weak motion overstates the response of soft soil to strong motion.")])


def run(options: Options, sources: Sources) -> Result:
    out, feedback, measure = Path(str(options.out)), sources.feedback, _MEASURE_NAMES[options.source]
    hints = Hints(options.time_step, options.components)
    reading = Reading(hints, options.motion_unit, options.source == "noise", feedback)
    with staged_folder(out, options.overwrite, sources.feedback) as staging:
        records = StationTable("records", options.records, True, sources)
        apart = None if options.stations is None else StationTable("stations", options.stations, False, sources)
        staging.claim([_TABLE, _BANDS, _SPECTRA, _EVENTS, LAYER], sources.paths)

        feedback.stage(Text("Spectral ratios"), 0.0, 0.7)
        comparison = compare(records, options, reading, sources)
        faults = [station.faults for station in comparison.stations]
        if not any(station.lg_ratios for station in comparison.stations):
            raise nothing_usable(faults)
        placed = _positions(comparison, records, apart, options, sources)
        positions.flag_unplaced(faults, placed)
        announce(faults, feedback)
        for caution in _cautions(options, comparison.reference.id):
            feedback.warn(caution)

        columns = _columns(comparison, placed, measure)
        write_stations(staging.new / _TABLE, columns, placed, sources.backend)
        _write_details(staging.new, comparison, measure)
        plots = Plots(staging.new / "plots", options.plots, (station.id for station in comparison.compared))
        _plot(plots, comparison, _MEASURES[options.source], sources)
        found = {
            "crs": placed.crs_record,
            "stations": {station.id: list(station.lg_ratios) for station in comparison.stations},
            "flags": flag_counts(faults),
        }
        record = new_record("ratio", options, sources, found)
        staging.commit(record)
    files = {name: out / name for name in (*record["files"], RECORD)}
    return Result(out, files, dict(columns), record, str(_summary(comparison, _MEASURES[options.source])))
