"""The adopted spectrum at a place on a finished map, with other curves for comparison."""

from __future__ import annotations

import importlib.util
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..formats.tables.writers import write_csv
from ..geo.sources import Sources
from ..language import Text
from ..mapping.finished import FinishedMap
from ..options.commands import COMMANDS
from ..options.declared import Options
from ..seismic.loads import Load, tabulated_periods
from ..seismic.spectra import sp14_spectrum
from ..sites.design.adoption import load_for_record
from ..sites.design.choice import as_run, code_named
from ..store.record import new_record
from ..store.staging import require_free, staged_file
from .results import Result


def _of_the_cell(name: str, place: FinishedMap, options: Options, sources: Sources) -> Load:
    """By a built-in code, from the cell's own values alone."""
    code = as_run(code_named(name, sources), replace(place.run, site_class=None))
    return code.with_long_period(options.long_period).loads(place.ground)[0]


def _plot(path: Path, table: dict[str, Array], place: FinishedMap, nehrp_class: str | None) -> None:
    if not importlib.util.find_spec("matplotlib"):
        raise InputError(Text("A plot needs the Python package matplotlib. Install it, or write a .csv."))
    from ..publish.motion.spectrum_plot import design_spectra

    others = {
        Text("For comparison: continuous, after Aleshin 2018"): table["sa"],
        Text("For comparison: NEHRP, class {name}", name=nehrp_class): table["sa_nehrp"],
    }
    if place.code.shows_intensity:
        others[Text("For comparison: SP 14, from the unrounded intensity")] = table["sa_sp14"]
    design_spectra(path, table["period"], table["sa_adopted"], others, place.in_words())


def run(options: Options, sources: Sources) -> Result:
    out = Path(options.out) if options.out else None
    if out:
        require_free(out, options.overwrite, COMMANDS["spectrum"].formats)
    place = FinishedMap(options, sources)
    adopted, cell = place.load, place.values
    continuous, stepped = (_of_the_cell(name, place, options, sources) for name in ("continuous", "nehrp"))
    period = tabulated_periods(adopted, continuous, stepped)
    table = {
        "period": period,
        "sa": continuous.spectrum(period),
        "sa_nehrp": stepped.spectrum(period),
        "sa_sp14": sp14_spectrum(period, np.nan if np.isnan(cell["rigidity"]) else cell["pga_sp14"], cell["rigidity"]),
        "sa_adopted": adopted.spectrum(period),
    }
    lines = [place.in_words()]
    if not np.isnan([cell[name] for name in ("rigidity", "fa", "fv")]).any():
        lines.append(Text("The map there gives R = {rigidity:.0f}, Fa = {fa:.2f}, Fv = {fv:.2f}.").format(**cell))

    if out:
        with staged_file(out, [(place.folder / name).resolve() for name in place.record["files"]]) as path:
            if out.suffix.lower() == ".csv":
                write_csv(path, list(table), zip(*table.values()))
            else:
                _plot(path, table, place, stepped.site_class)
    known = {name: value for name, value in cell.items() if np.isfinite(value)}
    found = {
        "site": {"x": place.x, "y": place.y, **known, "nehrp_class": stepped.site_class},
        "code": place.code.tables,
        "load": load_for_record(adopted, place.adoption),
    }
    record = new_record("spectrum", options, sources, found)
    return Result(out, {out.name: out} if out else {}, table, record, "\n".join(map(str, lines)))
