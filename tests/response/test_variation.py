import math

import numpy as np
import pytest
from helpers import SHARED, column, needs_shared, rows_of

from smzgeo.response.soils import curves_name
from smzgeo.response.variation import neighbour_correlations, varied
from smzgeo.soil.profile import Column, Layer, response_column, vs30

pytestmark = pytest.mark.oldest


def ln_factors(site, site_vs30, scatter, count):
    random = np.random.default_rng(0)
    draws = [[layer.vs for layer in varied(site, site_vs30, scatter, random).layers] for _ in range(count)]
    return np.log(np.array(draws) / [layer.vs for layer in site.layers])


@pytest.mark.parametrize("site_vs30, expected", [(800, 0.4902), (500, 0.5678), (250, 0.5283), (150, 0.0538)])
def test_correlation_by_site_class(site_vs30, expected):
    # Two layers with their middles 5 m apart, about a depth of 10 m.
    assert neighbour_correlations(np.array([5.0, 5, 5]), site_vs30)[1] == pytest.approx(expected, abs=0.001)


def test_draws_have_the_scatter_the_bounds_and_the_correlation():
    site = Column([Layer(5, 250, 1.8)] * 3, Layer(math.inf, 1000, 2.4))
    factors = ln_factors(site, 250, 0.2, 3000)
    assert np.abs(factors).max() == pytest.approx(0.4)
    assert factors.std(axis=0) == pytest.approx(0.2 * 0.959, rel=0.04)  # a normal variable held within ±2
    assert np.median(factors, axis=0) == pytest.approx(0, abs=0.015)
    assert np.corrcoef(factors.T)[1, 2] == pytest.approx(0.528, abs=0.04)


def test_a_soil_drawn_stiff_keeps_its_curves_and_the_rock_is_not_varied():
    site, random = Column([Layer(5, 900, 2.2)], Layer(math.inf, 1500, 2.4)), np.random.default_rng(0)
    draws = [varied(site, 900, 0.3, random) for _ in range(20)]
    assert any(each.layers[0].is_rock for each in draws)
    assert {(curves_name(each.layers[0]), each.base) for each in draws} == {("darendeli", site.base)}


@needs_shared
def test_our_draws_are_like_the_reference_draws():
    rows = rows_of(SHARED / "shake-example" / "profile.csv")
    log = [Layer(*(float(row[k]) for k in ("thickness", "vs", "density"))) for row in rows]
    theirs = np.log(
        np.loadtxt(SHARED / "nonlinear" / "toro-200-vs.csv", delimiter=",", skiprows=1) / column(rows, "vs")[:-1]
    )
    ours = ln_factors(response_column(log), vs30(log), 0.31, 1000)
    assert ours.std() == pytest.approx(theirs.std(), rel=0.05)
    assert np.diag(np.corrcoef(ours.T), 1).mean() == pytest.approx(np.diag(np.corrcoef(theirs.T), 1).mean(), abs=0.04)
