"""The design spectrum at a place on a finished map, beside the stepped ones of the norms."""

from __future__ import annotations

import importlib.util
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError
from ..formats.tables.writers import write_csv
from ..geo.overlay import RasterOverlay
from ..geo.places import Places
from ..geo.projection import given_in
from ..geo.sources import Sources
from ..language import Text
from ..options.commands import COMMANDS
from ..options.declared import Options
from ..seismic.coefficients import nehrp_coefficients
from ..seismic.spectra import design_spectrum, sp14_spectrum
from ..store.record import new_record, read_record
from ..store.staging import require_free, staged_file
from .results import Result

_NEEDED = ("sa_short", "sa_1s", "fa", "fv", "vs30", "rigidity", "pga_sp14")


def _values_at(folder: Path, record: dict[str, Any], options: Options, sources: Sources) -> dict[str, float]:
    if missing := [name for name in _NEEDED if f"{name}.tif" not in record["files"]]:
        raise InputError(f"{folder}: lacks the maps {', '.join(missing)}. Run “smzgeo map” without --maps.")
    crs = sources.crs(record["crs"]["wkt"], str(folder))
    at = given_in(np.array([options.at]), options.at_crs, crs, "--at-crs", sources)[0]
    values = {}
    for name in _NEEDED:
        path = str(folder / f"{name}.tif")
        if not (raster := sources.backend.open_raster(path)):
            raise InputError(f"{path}: is missing or damaged.")
        sources.callback(raster.close)
        overlay = RasterOverlay(raster, path, sources, crs)
        values[name] = float(overlay.at(Places(np.array([at]), overlay.crs, sources.backend), smooth=False)[0])
    if np.isnan(list(values.values())).any():
        extent = " ".join(f"{edge:.0f}" for edge in record["grid"]["extent"])
        x, y = options.at or at
        raise InputError(
            Text(
                "{--at} {x:.10g} {y:.10g}: the map has no value there. It lies within {extent}, east first, in {crs}.",
                x=x,
                y=y,
                extent=extent,
                crs=str(crs),
            )
        )
    return {"x": float(at[0]), "y": float(at[1]), **values}


def run(options: Options, sources: Sources) -> Result:
    folder, out, lang = Path(str(options.result)), Path(options.out) if options.out else None, options.lang
    if out:
        require_free(out, options.overwrite, COMMANDS["spectrum"].formats)
    stored = read_record(folder)
    at = _values_at(folder, stored, options, sources)
    # The stored accelerations carry the run's factors, which the NEHRP table must not see.
    factor = stored["options"]["importance"] * (2 / 3 if stored["options"]["two_thirds"] else 1)
    ss, s1 = at["sa_short"] / at["fa"], at["sa_1s"] / at["fv"]
    site_class, fa, fv = nehrp_coefficients(at["vs30"], ss / factor, s1 / factor)
    corner, stepped_corner = at["sa_1s"] / at["sa_short"], s1 * fv / (ss * fa)
    period = np.concatenate([np.arange(0, 1, 0.01), np.arange(1, 4, 0.05), np.arange(4, 10.1, 0.25)]).round(2)
    period = np.union1d(period, np.round([corner / 5, corner, stepped_corner / 5, stepped_corner], 6))
    table = {
        "period": period,
        "sa": design_spectrum(period, at["sa_short"], at["sa_1s"], options.long_period),
        "sa_nehrp": design_spectrum(period, ss * fa, s1 * fv, options.long_period),
        "sa_sp14": sp14_spectrum(period, at["pga_sp14"], at["rigidity"]),
    }
    summary = Text(
        "At {x:.0f}, {y:.0f}: R = {rigidity:.0f}, Fa = {fa:.2f}, Fv = {fv:.2f}, plateau {sa_short:.3f} g to "
        "{corner:.2f} s"
    ).format(corner=corner, **at)
    if out:
        with staged_file(out, [(folder / name).resolve() for name in stored["files"]]) as path:
            if out.suffix.lower() == ".csv":
                write_csv(path, list(table), zip(*table.values()))
            elif not importlib.util.find_spec("matplotlib"):
                raise InputError("A plot needs the Python package matplotlib. Install it, or write a .csv.")
            else:
                from ..publish.spectrum_plot import design_spectra

                curves = {
                    Text("Continuous, after Aleshin 2018").get(lang): table["sa"],
                    Text("NEHRP, class ").get(lang) + site_class: table["sa_nehrp"],
                    Text("SP 14, from the site intensity").get(lang): table["sa_sp14"],
                }
                design_spectra(path, period, curves, summary.get(lang), lang)
    record = new_record("spectrum", options, sources, {"site": {**at, "nehrp_class": site_class}})
    return Result(out, {out.name: out} if out else {}, table, record, summary.get(lang))
