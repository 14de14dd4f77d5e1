"""Suggested boreholes against random and evenly spread ones: the area left in a wrong class once they are drilled."""

import tempfile
from pathlib import Path

import numpy as np
from helpers import read_map, write_points

import smzgeo
from smzgeo.geo.places import lattice
from smzgeo.interpolate.covariance import Covariance, distances

SIDE, CELL, DRILLED, ADDED, TOWNS = 4000, 100, 40, 10, 30
CELLS = lattice(np.arange(CELL / 2, SIDE, CELL), np.arange(SIDE - CELL / 2, 0, -CELL))
GROUND = Covariance("matern32", 0.06, 2500.0, 0.002)  # of lg R


def _mapped(drilled, lg_rigidity, folder, **more):
    table = write_points(folder / "wells.csv", CELLS[drilled], 10 ** lg_rigidity[drilled])
    extent = (450_000, 5_790_000, 450_000 + SIDE, 5_790_000 + SIDE)
    options = {"crs": 32648, "osr": 8, "extent": extent, "resolution": CELL, "maps": "intensity", "no_report": True}
    return smzgeo.microzonate(table, out=folder / "out", overwrite=True, quiet=True, **options, **more)


def _in_the_widest_gaps(drilled):
    chosen = list(drilled)
    for _ in range(ADDED):
        chosen.append(int(distances(CELLS, CELLS[chosen]).min(axis=1).argmax()))
    return chosen[len(drilled) :]


def _covering_evenly(drilled):
    """The centres of k-means, with the old boreholes held still: even spreading at its best."""
    added = CELLS[_in_the_widest_gaps(drilled)]
    for _ in range(20):
        owner = distances(CELLS, np.vstack([added, CELLS[drilled]])).argmin(axis=1)
        added = np.array([CELLS[owner == n].mean(axis=0) if (owner == n).any() else added[n] for n in range(ADDED)])
    return distances(added, CELLS).argmin(axis=1)


def wrongly_classed(seed, factor, folder):
    """By way of choosing: the share of a synthetic town that is mapped in another class than its own."""
    rng = np.random.default_rng(seed)
    lg_rigidity = rng.normal(2.7, 0.1) + factor @ rng.normal(size=len(CELLS))
    true = np.round(8 + smzgeo.delta_i_rigidity(10**lg_rigidity))
    drilled = rng.choice(len(CELLS), DRILLED, replace=False)
    suggested = _mapped(drilled, lg_rigidity, folder, suggest=ADDED).record["suggested"]
    places = np.array([[each["x"] - 450_000, each["y"] - 5_790_000] for each in suggested])
    additions = {
        "None": [],
        "Random": rng.choice(np.setdiff1d(np.arange(len(CELLS)), drilled), ADDED, replace=False),
        "In the widest gaps": _in_the_widest_gaps(drilled),
        "Evenly spread, by k-means": _covering_evenly(drilled),
        "Suggested": distances(places, CELLS).argmin(axis=1),
    }
    maps = {
        name: read_map(_mapped(np.union1d(drilled, added).astype(int), lg_rigidity, folder).files["intensity.tif"])
        for name, added in additions.items()
    }
    return {name: np.mean(np.round(intensity).ravel() != true) for name, intensity in maps.items()}


def run():
    factor = np.linalg.cholesky(GROUND.matrix(CELLS) * GROUND.variance)
    with tempfile.TemporaryDirectory() as folder:
        towns = [wrongly_classed(seed, factor, Path(folder)) for seed in range(TOWNS)]
    print(f"{TOWNS} synthetic towns, each with {DRILLED} boreholes and {ADDED} more.\n")
    print("| Further boreholes | Area in a wrong class | More than with the suggested | Towns where those do better |")
    print("|---|---|---|---|")
    for name in towns[0]:
        share, more = (100 * np.array([town[name] - base * town["Suggested"] for town in towns]) for base in (0, 1))
        beside = f"{more.mean():.2f} ± {more.std(ddof=1) / TOWNS**0.5:.2f} | {np.sum(more > 0)}" if more.any() else "|"
        print(f"| {name} | {share.mean():.2f} % | {beside} |")
