"""Speed as ratios to the peers. Ours is the median of three runs."""

import math
from functools import partial

import numpy as np
import pystrata_peer
from helpers import random_field, synthetic_record, write_points
from measure import gstat, rmse, timed, whole_command
from pykrige.ok import OrdinaryKriging

from smzgeo.geo.places import lattice
from smzgeo.interpolate.covariance import Covariance
from smzgeo.interpolate.kriging import Kriging
from smzgeo.interpolate.surface import Surface, fit_surface
from smzgeo.response.analysis import Analysis, Case
from smzgeo.response.equivalent_linear import subdivided
from smzgeo.response.motion import Motion
from smzgeo.response.solvers import SOLVERS
from smzgeo.soil.profile import Column, Layer

MODEL = Covariance("exponential", 0.04, 3000.0, 0.004)
AXIS = np.arange(5.0, 10_000, 10)
CELLS = lattice(AXIS, AXIS)


def pykrige(xy, values, **more):
    parameters = {"psill": MODEL.sill, "range": MODEL.range, "nugget": MODEL.nugget}
    peer = OrdinaryKriging(*xy.T, values, "exponential", parameters)
    return np.array(peer.execute("grid", AXIS, AXIS, backend="C", **more)).reshape(2, -1)


def exact_kriging(folder):
    rng = np.random.default_rng(0)
    xy = rng.uniform(0, 10_000, (500, 2))
    values = 2.8 + random_field(xy, MODEL, rng)
    peer, theirs = timed(lambda: pykrige(xy, values))
    kernel, ours = timed(lambda: Surface(xy, values, Kriging(xy, values, MODEL), lambda: None).predict(CELLS), 3)
    arguments = (
        *("map", write_points(folder / "p.csv", xy, 10**values), "--crs", 32648, "--osr", 8, "--resolution", 10),
        *("--extent", 450_000, 5_790_000, 460_000, 5_800_000, "--maps", "rigidity,rigidity_lg_std", "--no-report"),
        *("--out", folder / "out", "--overwrite", "--quiet"),
    )
    whole = np.median([whole_command(*arguments)[0] for _ in range(3)])
    print(f"PyKrige {peer:.1f} s; kernel {kernel:.2f} s, {peer / kernel:.1f}×")
    print(f"whole command {whole:.2f} s, {peer / whole:.1f}× (target 20×)")
    print("greatest difference in mean {:.1e}, in variance {:.1e}".format(*np.abs(ours - theirs).max(axis=1)))


def many_points(folder):
    rng = np.random.default_rng(0)
    held = rng.choice(len(CELLS), 2000, replace=False)
    places = np.vstack([rng.uniform(0, 10_000, (10_000, 2)), CELLS[held]])
    field = random_field(places, MODEL, rng)
    xy, values, unseen = places[:10_000], field[:10_000], field[10_000:]
    results = {
        "gstat, true model": gstat(folder, xy, values, CELLS, MODEL)[::-1],
        "PyKrige, true model": timed(lambda: pykrige(xy, values, n_closest_points=32)),
        "smzgeo, with fitting and validation": timed(lambda: fit_surface(xy, values).predict(CELLS), 3),
    }
    # Along one row of cells, what departs from the exact solution shows the seams.
    row = slice(500_000, 501_000)
    exact = Kriging(xy, values, MODEL).predict(CELLS[row], variance=False)[0]
    for name, (seconds, (mean, _)) in results.items():
        step = np.abs(np.diff(mean[row] - exact)).max()
        print(f"{name}: {seconds:.1f} s, RMSE {rmse(mean[held] - unseen):.5f}, greatest false step {step:.1e}")
    *peers, ours = (seconds for seconds, _ in results.values())
    print(f"{min(peers) / ours:.1f}× (target 8×)")


def _columns_beside_pystrata(solver, analysis, target):
    rng = np.random.default_rng(0)
    columns = []
    for _ in range(200):
        speeds = np.sort(rng.uniform(170, 600, rng.integers(3, 7)))
        layers = [Layer(rng.uniform(3, 11), vs, 1.9, str(rng.choice(["clay", "sand", "darendeli"]))) for vs in speeds]
        columns.append(subdivided(Column(layers, Layer(math.inf, 1000, 2.4))))
    motion = Motion("", 0.01, synthetic_record(samples=4096)).scaled(0.15)
    profiles = [pystrata_peer.profile_of(column) for column in columns]
    run = partial(pystrata_peer.run, motion=motion, analysis=analysis, padded=False, solver=solver)
    run(pystrata_peer.profile_of(columns[0]))  # numba compiles here, untimed
    peer, theirs = timed(lambda: [run(profile)[0] for profile in profiles])
    own, ours = timed(lambda: SOLVERS[solver].solve([Case(column, motion) for column in columns], analysis), 3)
    apart = np.abs(np.divide([response.pga for response in ours], theirs) - 1)
    print(f"pyStrata {peer:.1f} s; smzgeo {own:.2f} s, {peer / own:.1f}× (target {target}×)")
    print(f"surface PGA apart: median {np.median(apart):.2%}, greatest {apart.max():.2%}")


def equivalent_linear(folder):
    _columns_beside_pystrata("equivalent-linear", Analysis(tolerance=0.01), target=5)


def frequency_dependent(folder):
    _columns_beside_pystrata("frequency-dependent", Analysis(tolerance=0.01), target=8)
