"""The tables and accelerograms of site response."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...formats.accelerograms import write_at2
from ...formats.tables.writers import write_csv
from ...response.motion import Motion
from ...sites.strong_motion.shaking import Outcome
from ...sites.strong_motion.spectra import SPECTRUM_PERIODS, Percentiles, Spectra, percentiles
from ...sites.strong_motion.study import BoreholeResponse, Study
from ..plot_files import OVERVIEW, drawing, file_names

TABLES = ("response.csv", "spectra.csv", "strain.csv", "borehole_spectra.csv", "site_spectra.csv")

Columns = dict[str, Array]


def write_accelerogram(folder: Path, stem: str, motion: Motion, description: str, is_vertical: bool = False) -> None:
    """As CSV and as AT2."""
    folder.mkdir(parents=True, exist_ok=True)
    pairs = np.column_stack([motion.times, motion.acceleration])
    rows = "%.8g,%.6g\n" * len(pairs) % tuple(pairs.ravel().tolist())
    (folder / f"{stem}.csv").write_text("time_s,acceleration_g\n" + rows, "ascii")
    write_at2(folder / f"{stem}.AT2", motion.acceleration, motion.time_step, description, is_vertical)


def _write_blocks(path: Path, blocks: Iterator[tuple[dict[str, str], Columns]]) -> None:
    """Each block is some labels, repeated down its columns of numbers."""
    first_labels, first_columns = first = next(blocks)
    rows = (
        (*labels.values(), *numbers)
        for labels, columns in chain([first], blocks)
        for numbers in zip(*(column.tolist() for column in columns.values()))
    )
    write_csv(path, [*first_labels, *first_columns], rows)


def _varied_columns(prefix: str, varied: Percentiles | None) -> Columns:
    return {f"{prefix}_{name}": values for name, values in varied._asdict().items()} if varied else {}


def _peaks(response: BoreholeResponse, outcome: Outcome) -> dict[str, object]:
    return {
        "id": response.borehole.id,
        "motion": outcome.motion,
        "pga_input": outcome.pga_input,
        "pga_surface": outcome.pga_surface,
        "max_strain": outcome.response.max_strain,
        "converged": outcome.response.converged,
        "dynamic_coefficient": float(outcome.dynamic_coefficient[1:].max()),
        "flags": ";".join(dict.fromkeys([*response.borehole.flags, *outcome.flags])),
        **_varied_columns("pga", percentiles(outcome.sa_varied[:, 0])),
        "input_depth": response.input_depth,
        **({} if outcome.sa_depth is None else {"pga_depth": outcome.response.at_depth[0].pga}),
    }


def _adopted(spectra: Spectra) -> Columns:
    return {} if spectra.sa_adopted is None else {"sa_adopted": spectra.sa_adopted}


def _spectrum(response: BoreholeResponse, outcome: Outcome) -> Columns:
    columns = {
        "period": SPECTRUM_PERIODS,
        "sa_input": outcome.sa_input,
        "sa_surface": outcome.sa_surface,
        "delta_lg_sa": np.log10(outcome.sa_surface / outcome.sa_input),
        "dynamic_coefficient": outcome.dynamic_coefficient,
        **_varied_columns("sa", percentiles(outcome.sa_varied)),
        **_adopted(response.spectra),
        **({} if outcome.sa_depth is None else {"sa_depth": outcome.sa_depth}),
    }
    return {name: values[1:] for name, values in columns.items()}  # the PGA is in response.csv


def _strain(_: BoreholeResponse, outcome: Outcome) -> Columns:
    response = outcome.response
    return {
        "depth": response.depth,
        "max_strain": response.strain,
        "modulus_ratio": response.modulus_ratio,
        "damping": response.damping,
        **{
            name: response.taken.get(name, response.depth) for name in ("plasticity_index", "strength")
        },  # rock has no rows
    }


def _summary(spectra: Spectra) -> Columns:
    curves = {
        name: values for name, values in spectra._asdict().items() if name not in ("varied", "sa_adopted", "recorded")
    }
    band = {} if spectra.recorded is None else dict(zip(("sa_band_low", "sa_band_high"), spectra.recorded))
    return {"period": SPECTRUM_PERIODS, **curves, **_varied_columns("sa", spectra.varied), **_adopted(spectra), **band}


class ResponseFiles:
    """A study's files in one folder."""

    def __init__(self, folder: Path, study: Study, borehole_ids: Iterable[str]) -> None:
        self._folder, self._study, self._feedback = folder, study, study.shaking.feedback
        self._boreholes = file_names(borehole_ids)
        self._records = file_names(record.motion.name for record in study.shaking.records)

    def write_accelerograms(self, response: BoreholeResponse) -> None:
        for outcome in response.outcomes:
            self._feedback.check()
            stem = f"{self._boreholes[response.borehole.id]}.{self._records[outcome.motion]}"
            description = f"Surface of borehole {response.borehole.id} under {outcome.motion}"
            write_accelerogram(self._folder / "accelerograms", stem, outcome.response.surface, description)
            for depth, motion in zip(self._study.shaking.analysis.depths, outcome.response.at_depth):
                description = f"Within borehole {response.borehole.id} at {depth:g} m under {outcome.motion}"
                write_accelerogram(self._folder / "accelerograms", f"{stem}.{depth:g}m", motion, description)

    def write_tables(self) -> dict[str, list[object]]:
        """Gives back response.csv, by column."""
        folder, responses = self._folder, self._study.responses
        folder.mkdir(exist_ok=True)

        def by_outcome(
            columns_of: Callable[[BoreholeResponse, Outcome], Columns],
        ) -> Iterator[tuple[dict[str, str], Columns]]:
            for response in responses:
                self._feedback.check()
                for outcome in response.outcomes:
                    yield {"id": response.borehole.id, "motion": outcome.motion}, columns_of(response, outcome)

        peaks = [_peaks(response, outcome) for response in responses for outcome in response.outcomes]
        table = {name: [row[name] for row in peaks] for name in peaks[0]}
        write_csv(folder / "response.csv", list(table), zip(*table.values()))
        _write_blocks(folder / "spectra.csv", by_outcome(_spectrum))
        _write_blocks(folder / "strain.csv", by_outcome(_strain))
        by_borehole = (({"id": each.borehole.id}, _summary(each.spectra)) for each in responses)
        _write_blocks(folder / "borehole_spectra.csv", by_borehole)
        _write_blocks(folder / "site_spectra.csv", iter([({}, _summary(self._study.summary.spectra))]))
        return table

    def write_plots(self, boreholes: Sequence[BoreholeResponse]) -> None:
        from . import response_plots

        folder = self._folder / "plots"
        with drawing(self._feedback):
            response_plots.site(folder / f"{OVERVIEW}.png", self._study.summary, self._study.counted)
            for done, response in enumerate(boreholes, start=1):
                path = folder / f"{self._boreholes[response.borehole.id]}.png"
                response_plots.borehole(path, response, self._study.method_of([response]))
                self._feedback.advance(done / len(boreholes))
