"""Error at held-out points, each program with its own automatic fit; and the pulse's effect on the direct method."""

import itertools

import numpy as np
import pyproj
from helpers import MISPRINTED, SHARED, TOWN, column, khabarovsk_profiles, random_field, rows_of, sample
from measure import gstat, rmse
from pykrige.ok import OrdinaryKriging
from scipy.spatial import cKDTree

import smzgeo
from smzgeo.feedback import Feedback
from smzgeo.geo.overlay import RasterOverlay
from smzgeo.geo.places import Places, lattice
from smzgeo.geo.sources import Sources
from smzgeo.gis import PythonBackend
from smzgeo.interpolate.covariance import Covariance
from smzgeo.interpolate.drift import Covariate
from smzgeo.interpolate.surface import fit_surface
from smzgeo.interpolate.validation import Z90
from smzgeo.response.resonance import dynamic_coefficients
from smzgeo.seismic.increments import delta_i_direct
from smzgeo.soil.profile import design_column

FIELDS = {
    "rough": Covariance("exponential", 1, 1500, 0.1),
    "smooth": Covariance("gaussian", 1, 1500, 0.02),
    "anisotropic": Covariance("matern32", 1, 3000, 0.05, 4, 40),
    "noisy": Covariance("spherical", 0.4, 1000, 0.6),
    "clustered": Covariance("exponential", 1, 600, 0.1),
    "two terraces": Covariance("matern32", 1, 2000, 0.001),
}
HEADER = "| Field | smzgeo | gstat | PyKrige | Inverse distance | Inside 90 % |"


def _predictions(folder, xy, values, targets):
    mean, variance = fit_surface(xy, values).predict(targets)
    return [
        mean,
        gstat(folder, xy, values, targets)[0][0],
        *(OrdinaryKriging(*xy.T, values, f).execute("points", *targets.T)[0] for f in ("exponential", "spherical")),
        fit_surface(xy, values, interpolator="idw").predict(targets)[0],
        np.sqrt(variance),
    ]


def _print_row(name, predictions, true):
    ours, theirs, exponential, spherical, idw = (rmse(each - true) for each in predictions[:5])
    inside = np.mean(np.abs(predictions[0] - true) <= Z90 * predictions[5])
    print(
        f"| {name} | {ours:.3f} | {theirs:.3f} | {min(exponential, spherical):.3f} | {idw:.3f} | {100 * inside:.1f} % |"
    )


def synthetic_fields(folder):
    print(HEADER)
    for count in (50, 200):
        for name, model in FIELDS.items():
            predictions, true = [], []
            for seed in range(100, 120):
                rng = np.random.default_rng(seed)
                xy = rng.uniform(0, 5000, (count + 300, 2))
                if name == "clustered":
                    xy = rng.uniform(0, 20_000, (6, 2))[rng.integers(0, 6, len(xy))] + rng.normal(0, 300, xy.shape)
                values = random_field(xy, model, rng)
                if name == "two terraces":
                    values = np.tanh(4 * values) + rng.normal(0, 0.1, len(xy))
                predictions.append(_predictions(folder, xy[:count], values[:count], xy[count:]))
                true.append(values[count:])
            _print_row(f"{name}, {count} points", np.hstack(predictions), np.hstack(true))


def san_francisco(folder):
    if not SHARED.is_dir():
        return print("The reference data in ../shared is absent.")
    sites = rows_of(SHARED / "sf-bay" / "vs30-folds.csv")
    to_metres = pyproj.Transformer.from_crs(4326, 32610, always_xy=True)
    xy, values = (
        np.transpose(to_metres.transform(column(sites, "lon"), column(sites, "lat"))),
        np.log(column(sites, "vs30")),
    )
    with Sources(PythonBackend(), Feedback()) as sources:
        places = Places(xy, sources.crs(32610, ""), sources.backend)
        paths = [str(SHARED / "sf-bay" / name) for name in ("proxy-vs30.tif", "elevation.tif")]
        rasters = [RasterOverlay(sources.raster("", p), p, sources, places.crs).at(places, True) for p in paths]
    plain, helped = np.zeros((6, len(xy))), np.zeros((2, len(xy)))
    for fold in range(10):
        held = column(sites, "fold") == fold
        plain[:, held] = _predictions(folder, xy[~held], values[~held], xy[held])
        surface = fit_surface(xy[~held], values[~held], [Covariate("", each[~held]) for each in rasters])
        helped[:, held] = surface.predict(xy[held], [each[held] for each in rasters])
    print(HEADER)
    _print_row("San Francisco", plain, values)
    inside = np.mean(np.abs(helped[0] - values) <= Z90 * np.sqrt(helped[1]))
    print(f"with covariates: {rmse(helped[0] - values):.3f} (target 0.66), {inside:.1%} inside")


def half_drilled_town(folder):
    """The smooth town, kriged from the boreholes on one side of it and scored over all of it."""
    table = smzgeo.points(TOWN / "boreholes.csv", crs=32648, osr=8, quiet=True).table
    xy, values = np.column_stack([table["x"], table["y"]]), np.log10(table["rigidity"])
    places = lattice(np.arange(450_800, 454_300, 75), np.arange(5_790_700, 5_793_100, 75))
    true = np.log10(sample(TOWN / "true-rigidity.tif", places))
    east, north = (xy - [450_000, 5_790_000]).T
    sides = {"south": north < 1600, "north": north > 2400, "west": east < 2000, "east": east > 3000, "all": east > 0}
    print("| Boreholes | RMSE of lg R | Inside 90 % (target 80 %) |\n|---|---|---|")
    for side, drilled in sides.items():
        mean, variance = fit_surface(xy[drilled], values[drilled]).predict(places)
        print(f"| {side} | {rmse(mean - true):.3f} | {np.mean(np.abs(mean - true) <= Z90 * np.sqrt(variance)):.0%} |")


def geology(folder):
    """Synthetic towns of eight units, from those where the units explain nothing to those where they explain most."""
    print("| Boreholes | Scatter between units | RMSE without geology | With it | Inside 90 % |\n|---|---|---|---|---|")
    for count, contrast in itertools.product((20, 60), (0.0, 0.1, 0.35)):
        plain, helped, true = [], [], []
        for seed in range(20):
            rng = np.random.default_rng(seed)
            xy = rng.uniform(0, 5000, (count + 200, 2))
            units = rng.integers(0, 8, 25)[cKDTree(rng.uniform(0, 5000, (25, 2))).query(xy)[1]]
            values = random_field(xy, FIELDS["rough"].scaled(0.04), rng) + contrast * rng.normal(size=8)[units]
            known, layer = (xy[:count], values[:count]), Covariate("", 1.0 * units[:count], True, False)
            plain.append(fit_surface(*known).predict(xy[count:])[0])
            helped.append(fit_surface(*known, [layer]).predict(xy[count:], [1.0 * units[count:]]))
            true.append(values[count:])
        (mean, variance), true = np.hstack(helped), np.hstack(true)
        inside = np.mean(np.abs(mean - true) <= Z90 * np.sqrt(variance))
        print(
            f"| {count} | {contrast} | {rmse(np.hstack(plain) - true):.3f} | {rmse(mean - true):.3f} | {inside:.0%} |"
        )


def pulse(folder):
    if not SHARED.is_dir():
        return print("The reference data in ../shared is absent.")
    wells = [row for row in rows_of(SHARED / "khabarovsk" / "expected.csv") if row["id"] not in MISPRINTED]
    columns = [design_column(khabarovsk_profiles()[row["id"]]) for row in wells]
    for duration in (0.01, 0.0125, 0.014, 0.015, 0.02, 0.05):
        b = dynamic_coefficients(columns, duration)
        error = delta_i_direct(b, [c.rigidity for c in columns], [c.base.rigidity for c in columns])
        error -= column(wells, "paper_delta_i")
        print(
            f"{duration} s: b {b.min():.2f} to {b.max():.2f}; ΔI less the paper's: mean {error.mean():+.2f}, RMS "
            f"{rmse(error):.2f}"
        )
