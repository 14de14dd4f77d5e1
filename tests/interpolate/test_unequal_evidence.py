"""Units, noise, lesser points and bounds: against dense algebra, closed forms and synthetic ground."""

import numpy as np
import pytest
from helpers import random_field
from scipy.spatial import cKDTree
from scipy.special import ndtr, owens_t
from scipy.stats import truncnorm

from smzgeo.interpolate.covariance import Covariance, distances
from smzgeo.interpolate.drift import Covariate
from smzgeo.interpolate.evidence.bounds import _stand_ins, fit_with_bounds
from smzgeo.interpolate.evidence.lesser import fit_unequal
from smzgeo.interpolate.evidence.next_points import choose_next
from smzgeo.interpolate.evidence.units import Units
from smzgeo.interpolate.fitted import Drift
from smzgeo.interpolate.likelihood import Likelihood
from smzgeo.interpolate.sample import ROUGH, Sample, kriged
from smzgeo.interpolate.surface import fit, fit_surface
from smzgeo.interpolate.validation import Z90
from smzgeo.sites.evidence.outliers import far_from_predicted

pytestmark = pytest.mark.oldest

GROUND = Covariance("exponential", 0.04, 2500.0, 0.006)


def town(seed, count, model=GROUND):
    rng = np.random.default_rng(seed)
    xy = rng.uniform(0, 5000, (count, 2))
    units = (np.arange(24) % 6)[cKDTree(rng.uniform(0, 5000, (24, 2))).query(xy)[1]]
    return xy, random_field(xy, model, rng), units, rng


def geology(units):
    return [Covariate("", units.astype(float), may_be_classes=True, may_be_quantity=False)]


def scores(predictions, true):
    mean, variance = np.hstack(predictions)
    error = mean - np.hstack(true)
    return np.sqrt(np.mean(error**2)), np.mean(np.abs(error) <= Z90 * np.sqrt(variance))


def dense(xy, units, model):
    shared = model.shared(distances(xy, xy) / model.range) * model.variance
    return shared + model.nugget * np.eye(len(xy)) + model.between_units * (units[:, None] == units)


def test_units_and_noise_equal_a_dense_gaussian_process():
    xy, values, units, rng = town(0, 70)
    noise, model = rng.uniform(0, 0.05, 50), Covariance("exponential", 0.04, 2500.0, 0.006, between_units=0.1)
    units[-3:] = 9  # a unit with no points
    joint = dense(xy, units, model) + 1e5  # a mean of which nothing is known
    weights = np.linalg.solve(joint[:50, :50] + np.diag(noise), joint[:50, 50:])
    sample = Sample(xy[:50], values[:50], noise, noise >= 0, geology(units[:50]))
    layer = Units.among(0, sample.covariates[0].values)
    surface = kriged(sample, model, Drift((), [layer]), validated=False)
    surface.variance_factor, surface.undrilled = 1.0, [(layer, model.between_units)]
    mean, variance = surface.predict(xy[50:], [units[50:].astype(float)])
    assert mean == pytest.approx(values[:50] @ weights, abs=1e-5)
    assert variance == pytest.approx(joint.diagonal()[50:] - (weights * joint[:50, 50:]).sum(axis=0), abs=1e-5)


def test_the_likelihood_with_units_is_the_textbook_restricted_one():
    xy, values, units, rng = town(1, 40)
    values = values + rng.normal(0, 0.3, 6)[units]
    design = np.column_stack([np.ones(40), units[:, None] == np.arange(6)])
    costs, variances, between = Likelihood(xy, values, design, lambda: None, random=6).by_unit_variance(GROUND)
    textbook = []
    for variance, between_units in zip(variances, between):
        model = GROUND.scaled(variance / GROUND.variance)
        matrix = dense(
            xy, units, Covariance("exponential", model.sill, 2500.0, model.nugget, between_units=between_units)
        )
        precision = np.linalg.inv(matrix)
        residual = values - precision.sum(axis=0) @ values / precision.sum()
        textbook.append((np.linalg.slogdet(matrix)[1] + np.log(precision.sum()) + residual @ precision @ residual) / 2)
    assert costs - costs[0] == pytest.approx(np.array(textbook) - textbook[0], abs=1e-5)


@pytest.mark.parametrize(("contrast", "greatest_ratio"), [(0.0, 1.02), (0.35, 0.75)])
def test_geology_helps_where_it_can_and_does_no_harm_elsewhere(contrast, greatest_ratio):
    plain, helped, true = [], [], []
    for seed in range(6):
        xy, values, units, rng = town(seed, 260)
        values = values + contrast * rng.normal(size=6)[units]
        plain.append(fit_surface(xy[:60], values[:60]).predict(xy[60:]))
        helped.append(fit_surface(xy[:60], values[:60], geology(units[:60])).predict(xy[60:], [units[60:] * 1.0]))
        true.append(values[60:])
    error, inside = scores(helped, true)
    assert error < greatest_ratio * scores(plain, true)[0] and 0.85 <= inside <= 0.95


def test_the_interval_holds_both_in_rough_hills_and_on_a_quiet_plain():
    predictions, true, in_hills = [], [], []
    for seed in range(12):
        xy, values, _, _ = town(seed, 400, Covariance("exponential", 0.02, 1000.0, 0.02))
        hills = xy[:, 0] > 3500
        values = values * np.where(hills, 4, 1)
        predictions.append(
            fit_surface(xy[:100], values[:100], geology(hills[:100])).predict(xy[100:], [hills[100:] * 1.0])
        )
        true.append(values[100:])
        in_hills.append(hills[100:])
    for part in (np.hstack(in_hills), ~np.hstack(in_hills)):
        assert 0.83 <= scores([np.hstack(predictions)[:, part]], [np.hstack(true)[part]])[1] <= 0.96


def test_a_noisy_point_pulls_less_and_is_not_scored():
    xy, values, _, _ = town(2, 40)
    values[0] += 0.5
    noise = np.append(1.0, np.zeros(39))
    trusted, doubted = fit_surface(xy, values), fit(Sample(xy, values, noise, noise == 0))
    without = fit_surface(xy[1:], values[1:]).predict(xy[:1])[0]
    assert abs(doubted.predict(xy[:1])[0] - without) < 0.1 * abs(trusted.predict(xy[:1])[0] - without)
    assert doubted.validation.points.tolist() == list(range(1, 40))


@pytest.mark.parametrize("good", [0, 3, 30])
def test_many_lesser_points_with_a_shared_error_give_no_false_confidence(good):
    ours, pooled, true, count = [], [], [], good + 110
    for seed in range(6):
        xy, values, _, rng = town(seed, count + 150, Covariance("exponential", 0.06, 4000.0, 0.002))
        lesser = np.arange(count) >= good
        error = random_field(xy[:count], Covariance("exponential", 0.019, 3000.0, 0.001), rng) + 0.14 * (-1) ** seed
        seen = values[:count] + lesser * error
        sample = Sample(xy[:count], seen, 0.04 * lesser, ~lesser | (good == 0))
        ours.append(fit_unequal(sample, lesser, systematic=True).predict(xy[count:]))
        pooled.append(fit(sample._replace(noise=np.zeros(count)), families=ROUGH).predict(xy[count:]))
        true.append(values[count:])
    assert 0.86 <= scores(ours, true)[1] <= 0.98 and scores(pooled, true)[1] < scores(ours, true)[1] - 0.03
    assert scores(ours, true)[0] < 1.02 * scores(pooled, true)[0]


def test_ground_with_lesser_points_alone_follows_them():
    xy, values, _, _ = town(3, 80, GROUND.scaled(0.1))
    xy[:, 0] = np.where(lesser := xy[:, 0] > 2500, xy[:, 0] + 3000, xy[:, 0])
    surface = fit_unequal(Sample(xy, values + lesser, 0.04 * lesser, ~lesser), lesser, systematic=True)
    mean, variance = surface.predict(xy + 20)
    assert np.abs(mean - values - lesser).max() < 0.2 and variance[lesser].min() > 0.04 > variance[~lesser].max()


def test_a_bounds_stand_in_gives_the_truncated_normals_moments():
    bound, mean, variance = np.array([-1.0, 0.5, 6.0]), np.full(3, 0.5), np.full(3, 2.0)
    precision, weighted = _stand_ins(bound, mean, variance)
    after = 1 / (precision + 1 / variance)
    means, variances = np.transpose([truncnorm((each - 0.5) / 2**0.5, 30, 0.5, 2**0.5).stats() for each in bound])
    assert after == pytest.approx(variances) and after * (weighted + mean / variance) == pytest.approx(means)


def test_bounds_beat_taking_them_as_values_and_dropping_them():
    ours, as_values, dropped, true = [], [], [], []
    for seed in range(4):
        xy, field, _, rng = town(seed, 220, Covariance("matern32", 3.0, 3000.0, 0.05))
        stop = np.sqrt(rng.uniform(10, 45, 70))
        seen, is_bound = np.minimum(stop, 5 + field[:70]), stop < 5 + field[:70]
        surface = fit_with_bounds(Sample(xy[:70], seen, np.zeros(70), np.ones(70, bool)), is_bound, 1.0)
        above = surface.predict(xy[:70])[0] - seen
        assert above[is_bound].min() > 0 and np.abs(above[~is_bound]).max() < 0.02
        ours.append(surface.predict(xy[70:]))
        as_values.append(fit_surface(xy[:70], seen).predict(xy[70:]))
        dropped.append(fit_surface(xy[:70][~is_bound], seen[~is_bound]).predict(xy[70:]))
        true.append(5 + field[70:])
    assert scores(ours, true)[0] < 0.8 * min(scores(as_values, true)[0], scores(dropped, true)[0])


def test_a_next_points_gain_is_owens_closed_form():
    correlation = np.array([[1, 0.8, 0], [0.8, 1, 0], [0, 0, 1.0]])
    (choice,) = choose_next(correlation, np.array([[9, 0.5, 0.1], [9, 9, 9]]), 1)
    assert choice.place == 0  # it tells most about its doubtful neighbour; the lone place tells of nothing
    assert choice.gain == pytest.approx(ndtr(-0.5) - 2 * owens_t(0.5, 0.6 / 0.8), rel=0.01)


def test_outliers_do_not_hide_each_other_and_sound_surveys_have_few():
    false_alarms = 0
    for seed in range(12):
        xy, values, _, _ = town(seed, 50, GROUND.scaled(0.25))
        false_alarms += len(far_from_predicted(fit_surface(xy, values).held_out, xy, 0.176))
        if seed < 3:
            slipped = [xy[:, 0].argmin(), np.argsort(xy[:, 0])[35]]
            values[slipped] += np.log10(10)
            assert set(far_from_predicted(fit_surface(xy, values).held_out, xy, 0.176)) == set(slipped)
    assert false_alarms <= 1


def test_seeded_awkward_evidence_always_gives_a_finite_surface():
    rng = np.random.default_rng(4)
    for trial in range(45):
        count = int(rng.integers(2, 22))
        xy = rng.integers(0, 4 if trial % 2 else 400, (count, 2)) * [10.0, 10.0 * (trial % 3 > 0)]
        values, marked = rng.normal(size=count).round(trial % 4), rng.random(count) < rng.random()
        units = rng.choice([1.0, 2.0, 3.0, np.nan], count + 9)
        noise = marked * rng.choice([0, 0.04, 5])
        sample = Sample(xy, values, noise, ~marked, geology(units[:count]) if trial % 5 else (), exact=trial % 7 == 0)
        if trial % 3:
            surface = fit_unequal(sample, marked & (noise > 0), systematic=trial % 2 == 0)
        else:
            surface = fit_with_bounds(sample._replace(noise=np.zeros(count)), marked & (np.arange(count) > 0), 1.0)
        mean, variance = surface.predict(rng.uniform(-50, 500, (9, 2)), [units[count:]])
        assert np.isfinite(mean).all() and not np.any(variance < 0), trial
        assert np.abs(mean).max() <= 4 * np.abs(values).max() + 3, trial
