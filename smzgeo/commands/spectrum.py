"""The design spectrum at a place on a finished map, beside the stepped ones of the norms."""

from __future__ import annotations

import importlib.util
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..formats.tables.writers import write_csv
from ..geo.crs.projection import given_in
from ..geo.overlay import RasterOverlay
from ..geo.places import Places
from ..geo.sources import Sources
from ..language import Mention, Text
from ..options.commands import COMMANDS
from ..options.declared import Options
from ..options.groups.spectrum import SpectrumOptions
from ..seismic.coefficients import nehrp_coefficients
from ..seismic.spectra import design_spectrum, sp14_spectrum
from ..store.record import new_record, read_record
from ..store.staging import require_free, staged_file
from .results import Result

_NEEDED = ("sa_short", "sa_1s", "fa", "fv", "vs30", "rigidity", "pga_sp14")
_PERIODS = np.concatenate([np.arange(0, 1, 0.01), np.arange(1, 4, 0.05), np.arange(4, 10.1, 0.25)]).round(2)


class _Plateau(NamedTuple):
    """What fixes a design spectrum, in g."""

    sa_short: float
    sa_1s: float

    @property
    def end(self) -> float:
        return self.sa_1s / self.sa_short

    @property
    def start(self) -> float:
        return self.end / 5


def values_at(
    folder: Path, record: dict[str, Any], names: Sequence[str], options: SpectrumOptions, sources: Sources
) -> dict[str, float]:
    """By name, the finished maps' values at `--at`; and that place in the map's own `x` and `y`."""
    if missing := [name for name in names if f"{name}.tif" not in record["files"]]:
        message = Text("{folder}: lacks the maps {names}. Run {@map} without {--maps}.")
        raise InputError(message.format(folder=folder, names=", ".join(missing)))
    crs = sources.crs(record["crs"]["wkt"], str(folder))
    place = given_in(np.array([options.at]), options.at_crs, crs, Mention("at_crs"), sources)
    values = {}
    for name in names:
        path = str(folder / f"{name}.tif")
        if not (raster := sources.backend.open_raster(path)):
            raise InputError(Text("{path}: is missing or damaged.", path=path))
        sources.callback(raster.close)
        sources.note("result", path)
        overlay = RasterOverlay(raster, path, sources, crs)
        values[name] = float(overlay.at(Places(place, overlay.crs, sources.backend), smooth=False)[0])
    if np.isnan(list(values.values())).any():
        x, y = options.at or place[0]
        extent = " ".join(f"{edge:.0f}" for edge in record["grid"]["extent"])
        raise InputError(
            Text(
                "{--at} {x:.10g} {y:.10g}: the map has no value there. It lies within {extent}, east first, in {crs}.",
                x=x,
                y=y,
                extent=extent,
                crs=str(crs),
            )
        )
    x, y = place[0].tolist()
    return {"x": x, "y": y, **values}


def _stepped(site: dict[str, float], run_options: dict[str, Any]) -> tuple[str, _Plateau]:
    """The NEHRP class and its spectrum."""
    # The stored accelerations carry the run's factors, which the NEHRP table must not see.
    factor = run_options["importance"]
    if run_options["two_thirds"]:
        factor *= 2 / 3
    ss, s1 = site["sa_short"] / site["fa"], site["sa_1s"] / site["fv"]
    site_class, fa, fv = nehrp_coefficients(site["vs30"], ss / factor, s1 / factor)
    return site_class, _Plateau(ss * fa, s1 * fv)


def _plot(path: Path, table: dict[str, Array], site_class: str, title: Text) -> None:
    if not importlib.util.find_spec("matplotlib"):
        raise InputError(Text("A plot needs the Python package matplotlib. Install it, or write a .csv."))
    from ..publish.motion.spectrum_plot import design_spectra

    curves = {
        Text("Continuous, after Aleshin 2018"): table["sa"],
        Text("NEHRP, class {name}", name=site_class): table["sa_nehrp"],
        Text("SP 14, from the site intensity"): table["sa_sp14"],
    }
    design_spectra(path, table["period"], curves, title)


def run(options: Options, sources: Sources) -> Result:
    folder, out = Path(str(options.result)), Path(options.out) if options.out else None
    if out:
        require_free(out, options.overwrite, COMMANDS["spectrum"].formats)
    stored = read_record(folder)
    site = values_at(folder, stored, _NEEDED, options, sources)

    continuous = _Plateau(site["sa_short"], site["sa_1s"])
    site_class, stepped = _stepped(site, stored["options"])
    period = np.union1d(_PERIODS, np.round([continuous.start, continuous.end, stepped.start, stepped.end], 6))
    table = {
        "period": period,
        "sa": design_spectrum(period, *continuous, options.long_period),
        "sa_nehrp": design_spectrum(period, *stepped, options.long_period),
        "sa_sp14": sp14_spectrum(period, site["pga_sp14"], site["rigidity"]),
    }
    summary = Text(
        "At {x:.0f}, {y:.0f}: R = {rigidity:.0f}, Fa = {fa:.2f}, Fv = {fv:.2f}, plateau {sa_short:.3f} g to "
        "{corner:.2f} s"
    ).format(corner=continuous.end, **site)

    if out:
        with staged_file(out, [(folder / name).resolve() for name in stored["files"]]) as path:
            if out.suffix.lower() == ".csv":
                write_csv(path, list(table), zip(*table.values()))
            else:
                _plot(path, table, site_class, summary)
    record = new_record("spectrum", options, sources, {"site": {**site, "nehrp_class": site_class}})
    return Result(out, {out.name: out} if out else {}, table, record, str(summary))
