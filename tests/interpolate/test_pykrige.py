import numpy as np
import pytest
from helpers import random_field
from pykrige.ok import OrdinaryKriging
from pykrige.uk import UniversalKriging

from smzgeo.interpolate.covariance import Covariance
from smzgeo.interpolate.kriging import Kriging
from smzgeo.interpolate.surface import fit_surface

RNG = np.random.default_rng(0)
XY, TARGETS = RNG.uniform(0, 5000, (300, 2)), RNG.uniform(-500, 5500, (2000, 2))


def as_pykrige(model):
    # PyKrige's Gaussian range is 7/4 of the scale length, and ours is √3 of it.
    reach = model.range * (1.75 / 3**0.5 if model.family == "gaussian" else 1)
    return {
        "variogram_model": model.family,
        "variogram_parameters": {"psill": model.sill, "range": reach, "nugget": model.nugget},
        "anisotropy_scaling": model.anisotropy,
        "anisotropy_angle": 90 - model.azimuth,
    }


@pytest.mark.parametrize("family", ["exponential", "spherical", "gaussian"])
@pytest.mark.parametrize("stretch", [(1.0, 0.0), (2.5, 30.0)])
def test_ordinary_kriging(family, stretch):
    model = Covariance(family, 0.05, 1800.0, 0.008, *stretch)
    values = 2.8 + random_field(XY, model, np.random.default_rng(1))
    theirs = OrdinaryKriging(*XY.T, values, **as_pykrige(model)).execute("points", *TARGETS.T)
    assert np.abs(Kriging(XY, values, model).predict(TARGETS) - np.array(theirs)).max() < 1e-5


def test_kriging_with_drift():
    model = Covariance("exponential", 0.05, 1800.0, 0.008)
    here, there = np.sin(XY[:, 0] / 300), np.sin(TARGETS[:, 0] / 300)
    values = here + random_field(XY, model, np.random.default_rng(1))
    peer = UniversalKriging(*XY.T, values, drift_terms=["specified"], specified_drift=[here], **as_pykrige(model))
    theirs = peer.execute("points", *TARGETS.T, specified_drift_arrays=[there])
    ours = Kriging(XY, values, model, np.column_stack([here * 0 + 1, here])).predict(
        TARGETS, np.column_stack([there * 0 + 1, there])
    )
    assert np.abs(ours - np.array(theirs)).max() < 1e-5


@pytest.mark.parametrize(
    "model", [Covariance("exponential", 1, 1500, 0.1), Covariance("matern32", 1, 3000, 0.05, 4, 40)]
)
def test_defaults_beat_the_peers_on_synthetic_fields(model):
    errors = []
    for seed in range(5):
        values = random_field(XY, model, np.random.default_rng(seed))
        known, unseen = (XY[:150], values[:150]), XY[150:]
        predictions = [fit_surface(*known, (), each).predict(unseen)[0] for each in ("kriging", "idw")]
        for family in ("exponential", "spherical"):
            predictions.append(OrdinaryKriging(*known[0].T, known[1], family).execute("points", *unseen.T)[0])
        errors.append(np.mean((np.array(predictions) - values[150:]) ** 2, axis=1))
    ours, *others = np.mean(errors, axis=0)
    assert ours <= min(others)
