import numpy as np
import pytest
from helpers import random_field
from scipy.optimize import minimize
from scipy.spatial import cKDTree

from smzgeo.interpolate.covariance import FAMILIES, Covariance, distances
from smzgeo.interpolate.drift import Covariate
from smzgeo.interpolate.kriging import Kriging
from smzgeo.interpolate.layout import is_nearer
from smzgeo.interpolate.patches import Patches
from smzgeo.interpolate.simplex import minimum
from smzgeo.interpolate.surface import Surface, fit_surface
from smzgeo.interpolate.tiles import _TO_SERIES, as_lattice, expansion
from smzgeo.interpolate.validation import Z90

pytestmark = pytest.mark.oldest

MODEL = Covariance("exponential", 1.0, 1500.0, 0.1)


def survey(count, model=MODEL, seed=0):
    rng = np.random.default_rng(seed)
    xy = rng.uniform(0, 5000, (count, 2))
    return xy + [23_500_000, 5_370_000], random_field(xy, model, rng)


def grid_of(width, height, step):
    return np.indices((height, width))[::-1].reshape(2, -1).T * float(step)


def textbook(xy, values, model, design, targets, target_design):
    """Universal kriging by its bordered system."""
    size = design.shape[1]
    system = np.block([[model.matrix(xy), design], [design.T, np.zeros((size, size))]])
    lags = distances(model.in_ranges(xy - xy[0]), model.in_ranges(targets - xy[0]))
    right = np.vstack([model.shared(lags), target_design.T])
    weights = np.linalg.solve(system, right)
    return values @ weights[: len(xy)], model.variance * (1 - (weights * right).sum(axis=0))


@pytest.mark.parametrize("family", FAMILIES)
def test_kriging_equals_the_bordered_system(family):
    model = Covariance(family, 1.0, 1500.0, 0.1, 2.0, 30.0)
    xy, values = survey(260, model)
    design = np.column_stack([np.ones(260), np.random.default_rng(1).normal(size=260)])
    ours = Kriging(xy[:200], values[:200], model, design[:200]).predict(xy[200:], design[200:])
    assert np.abs(ours - textbook(xy[:200], values[:200], model, design[:200], xy[200:], design[200:])).max() < 3e-5


def test_single_precision_gives_way_when_ill_conditioned():
    xy, values = survey(300, Covariance("gaussian", 1.0, 3000.0, 1e-4))
    assert Kriging(xy, values, MODEL).single_precision
    model = Covariance("gaussian", 1.0, 3000.0, 1e-6)
    kriging, ones = Kriging(xy, values, model), np.ones((300, 1))
    assert not kriging.single_precision
    assert np.abs(kriging.predict(xy + 9) - textbook(xy, values, model, ones, xy + 9, ones)).max() < 1e-6


def random_tile(seed):
    """A clustered survey under any model, and a patch of grid from a small part of its range to beyond it."""
    rng = np.random.default_rng(seed)
    model = Covariance(
        FAMILIES[seed % 4],
        1.0,
        10 ** rng.uniform(1.5, 4),
        10 ** rng.uniform(-4, 0),
        rng.choice([1, 5]),
        rng.uniform(0, 180),
        rng.choice([0, 300]),
    )
    xy = np.vstack([rng.uniform(0, 5000, (260, 2)), rng.normal(2500, 40, (40, 2))]) + [23_500_000, 5_370_000]
    axis = np.linspace(0, 10 ** rng.uniform(0.5, 2.8), 40)
    cells = xy[rng.integers(300)] + rng.normal(0, axis[-1], 2) + np.dstack(np.meshgrid(axis, axis)).reshape(-1, 2)
    return xy, random_field(xy, model, rng), model, cells, rng


def test_tiles_equal_the_bordered_system():
    taken = 0
    for seed in range(60):
        xy, values, model, cells, rng = random_tile(seed)
        design, at_cells = (np.column_stack([np.ones(len(p)), rng.normal(size=len(p))]) for p in (xy, cells))
        kriging, (tile,) = Kriging(xy, values, model, design), as_lattice(cells).tiles(40)
        true = np.array(textbook(xy, values, model, design, cells, at_cells))
        assert np.abs(kriging.predict_tile(tile, at_cells) - true).max() < 3e-5, seed
        ours = kriging.by_polynomials(tile, at_cells)
        if ours is not None:
            taken += 1
            assert np.abs(ours - true).max() < 1e-5, seed
    assert taken >= 50


@pytest.mark.parametrize("family, half, point", [("gaussian", 50, [0, 0]), ("spherical", 0.9, [0, 1.892])])
def test_a_kink_between_a_tiles_nodes_is_not_missed(family, half, point):
    axis = np.linspace(-half, half, 41)
    cells, model = np.dstack(np.meshgrid(axis, axis)).reshape(-1, 2), Covariance(family, 1.0, 1.0)
    points = np.vstack([point, np.full((200, 2), 1e4)])
    expanded = expansion(axis, axis, points, model, np.ones(201))
    true = model.shared(distances(cells, points))
    assert true.max() > 5e-5 and np.abs(expanded.weighted(np.eye(201)).T - true).max() < 1e-9


def test_a_tile_that_fails_its_trial_is_solved_plainly(monkeypatch):
    monkeypatch.setattr("smzgeo.interpolate.tiles._TO_SERIES", 0.99 * _TO_SERIES)
    xy, values = survey(300)
    cells, ones = xy[0] + grid_of(50, 40, 6), np.ones((2000, 1))
    ours = Surface(xy, values, Kriging(xy, values, MODEL), lambda: None).predict(cells)
    assert np.abs(ours - textbook(xy, values, MODEL, ones[:300], cells, ones)).max() < 3e-5


@pytest.mark.parametrize("shape", ["whole", "holed", "scattered", "twice", "line", "one place"])
def test_a_surface_puts_its_tiles_back_in_order(shape):
    xy, values = survey(200)
    rng, grid = np.random.default_rng(0), grid_of(150, 70, 10)
    cells = {
        "whole": grid[::-1],
        "holed": grid[np.hypot(*(grid - 300).T) > 280],
        "scattered": grid + rng.uniform(0, 1, grid.shape),
        "twice": np.vstack([grid, grid[:5]]),
        "line": grid * [1, 0],
        "one place": grid * 0,
    }[shape]
    assert bool(as_lattice(cells)) == (shape in ("whole", "holed"))
    cells, ones = xy[0] + cells, np.ones((len(cells), 1))
    ours = Surface(xy, values, Kriging(xy, values, MODEL), lambda: None).predict(cells)
    assert np.abs(ours - textbook(xy, values, MODEL, ones[:200], cells, ones)).max() < 1e-5


def test_variance_at_a_point_is_zero_and_never_negative():
    xy, values = survey(100)
    mean, variance = Kriging(xy, values, Covariance("exponential", 1.0, 1500.0)).predict(xy)
    assert mean == pytest.approx(values, abs=1e-6) and np.all((variance >= 0) & (variance < 1e-8))


def test_leaving_out_in_closed_form_equals_solving_again():
    xy, values = survey(60)
    groups = [np.array([5]), np.array([7, 3, 40])]
    for group, (error, variance) in zip(groups, Kriging(xy, values, MODEL).held_out(groups).T):
        mean, again = Kriging(np.delete(xy, group, 0), np.delete(values, group), MODEL).predict(xy[group[:1]])[:, 0]
        assert (error, variance) == pytest.approx((values[group[0]] - mean, again), abs=1e-4)


def test_patches_match_the_whole_system_and_have_no_seams():
    xy, values = survey(1500)
    whole = Kriging(xy, values, MODEL)
    patches = Patches(xy, lambda some: Kriging(xy[some], values[some], MODEL, None, whole.trend), lambda: None)
    line = xy.min(axis=0) + np.linspace(-500, 5500, 30_000)[:, None] * [1, 0.83]
    difference = patches.predict(line, np.ones((len(line), 1))) - whole.predict(line)
    assert np.abs(difference).max() < 0.02
    assert np.abs(np.diff(difference)).max() < 2e-4  # a jump would show in the smooth difference


def test_patches_give_a_lattice_what_they_give_its_places_singly():
    xy, values = survey(1100)
    patches = Patches(xy, lambda some: Kriging(xy[some], values[some], MODEL), lambda: None)
    cells = xy.min(axis=0) - 400 + grid_of(60, 50, 100)
    cells = cells[(cells[:, 0] - cells[:, 1]) % 1700 > 500]
    ones, shuffled = np.ones((len(cells), 1)), cells + np.random.default_rng(0).uniform(0, 1e-3, cells.shape)
    assert as_lattice(cells) and not as_lattice(shuffled)
    assert np.abs(patches.predict(cells, ones) - patches.predict(shuffled, ones)).max() < 1e-4


def test_the_nearer_set_is_found_as_by_asking_of_every_place():
    rng, cells = np.random.default_rng(0), grid_of(120, 90, 10)
    these, those = (cKDTree(rng.uniform(0, 1000, (count, 2))) for count in (4, 30))
    assert np.array_equal(is_nearer(these, those, cells), these.query(cells)[0] < those.query(cells)[0])


def test_the_search_takes_scipys_steps():
    def cost(point):
        return 30 * (point[0] - 2) ** 2 + 9 * (point[1] + point[0] ** 2) ** 2

    settings = {"initial_simplex": [[0, 0], [-0.5, 0], [0, 0.2]], "xatol": 0.15, "fatol": 0.03}
    theirs = minimize(cost, [0, 0], method="Nelder-Mead", options=settings)
    assert theirs.nfev < 60 and minimum(cost, [0, 0], [-0.5, 0.2]) == pytest.approx(theirs.x)


def test_the_fit_finds_family_and_anisotropy_only_where_they_are():
    stretched = fit_surface(*survey(300, Covariance("gaussian", 1.0, 2400.0, 0.02, 3.0, 40.0))).covariance
    assert stretched.family == "gaussian" and stretched.azimuth == pytest.approx(40, abs=6)
    assert stretched.anisotropy == pytest.approx(3, rel=0.25) and stretched.nugget == pytest.approx(0.02, rel=0.3)
    assert [fit_surface(*survey(150, seed=seed)).covariance.anisotropy for seed in range(5)] == [1] * 5


@pytest.mark.parametrize(
    "model", [MODEL, Covariance("matern32", 1.0, 2000.0, 0.05), Covariance("spherical", 0.5, 1200.0, 0.5)]
)
def test_nine_in_ten_unseen_points_are_inside_the_interval(model):
    inside = []
    for seed in range(6):
        xy, values = survey(550, model, seed)
        mean, variance = fit_surface(xy[:150], values[:150]).predict(xy[150:])
        inside.append(np.abs(mean - values[150:]) <= Z90 * np.sqrt(variance))
    assert 0.87 <= np.mean(inside) <= 0.93


def test_covariates_skewed_classed_useless_and_missing():
    xy, noise = survey(400, MODEL.scaled(0.05))
    rng = np.random.default_rng(5)
    skewed, classes = np.exp(rng.normal(0, 2, 400)), rng.choice([1.0, 2.0, 30.0], 400)
    values = noise + 0.5 * np.log(skewed) + (classes == 2)
    rasters = [skewed, classes, np.ones(400)]
    surface = fit_surface(
        xy[:200], values[:200], [Covariate("", r[:200], r is classes, r is not classes) for r in rasters]
    )
    assert [each["form"] for each in surface.covariates] == ["log", "classes", None]
    assert np.std(surface.predict(xy[200:], [r[200:] for r in rasters])[0] - values[200:]) < 0.25
    # Where a quantity has no value, the surface of the units alone serves.
    lacking = [np.array([np.nan]), np.array([1.0]), np.ones(1)]
    assert surface.predict(xy[:1], lacking) == pytest.approx(surface.without_drift.predict(xy[:1], lacking))


def test_repeated_points_leave_together():
    rng = np.random.default_rng(2)
    xy = np.repeat(rng.uniform(0, 5000, (40, 2)), 3, axis=0) + rng.normal(0, 2, (120, 2))
    values = np.repeat(rng.normal(size=40), 3) + rng.normal(0, 0.02, 120)
    assert fit_surface(xy, values).validation.skill < 0.1  # alone, each would be all but given by its twins


def test_exact_passes_through_and_stays_continuous():
    xy, values = survey(80, Covariance("exponential", 1.0, 1500.0, 0.5))
    surface = fit_surface(np.vstack([xy, xy[:1]]), np.append(values, values[0] + 1), exact=True)
    assert surface.predict(xy)[0] == pytest.approx(values + 0.5 * (np.arange(80) == 0), abs=0.01)
    assert np.abs(surface.predict(xy + 0.5)[0] - surface.predict(xy)[0]).max() < 0.05


def test_inverse_distance():
    xy = np.array([[0.0, 0], [30, 0], [0, 40]])
    mean, _ = fit_surface(xy, np.array([1.0, 2, 4]), interpolator="idw").predict(np.array([[30.0, 40], [30, 0]]))
    weights = 1 / np.array([50, 40, 30]) ** 2
    assert mean == pytest.approx([weights @ [1, 2, 4] / weights.sum(), 2])


def test_seeded_awkward_layouts_always_give_a_finite_surface():
    rng = np.random.default_rng(3)
    for trial in range(60):
        count = int(rng.integers(2, 25))
        xy = rng.integers(0, 4 if trial % 2 else 400, (count, 2)) * [10.0, 10.0 * (trial % 3 > 0)]
        values = rng.normal(size=count).round(trial % 2)
        surface = fit_surface(xy, values, (), "idw" if trial % 7 == 0 else "kriging", exact=trial % 5 == 0)
        mean, variance = surface.predict(rng.uniform(-50, 500, (20, 2)))
        assert np.isfinite(mean).all() and not np.any(variance < 0)
        assert np.abs(mean).max() <= 3 * np.abs(values).max() + 1e-9
