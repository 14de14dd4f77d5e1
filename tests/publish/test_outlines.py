"""The traced zones, judged by GEOS."""

import numpy as np
import pytest
import shapely
from scipy.ndimage import gaussian_filter

from smzgeo.publish.outlines import area, multipolygon_wkb, trace

BOUNDS = np.arange(0.5, 13)


def zones_of(values):
    traced = trace(values, BOUNDS, lambda cells: cells * [10, -10] + [23_503_000, 5_370_000])
    shapes = {k + 1: shapely.from_wkb(multipolygon_wkb(polygons)) for k, polygons in traced.items()}
    assert [sum(map(area, each)) for each in traced.values()] == pytest.approx([s.area for s in shapes.values()])
    return shapes


@pytest.mark.parametrize("seed", range(60))
def test_any_grid_gives_valid_zones_that_tile_it_and_hold_their_own_cells(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, 40, 2)
    values = gaussian_filter(rng.normal(size=shape), rng.choice([0, 0.7, 3]))
    values = (7 + values / (values.std() or 1) * rng.choice([0.5, 1.5])).clip(3, 11)
    if seed % 3 == 0:
        values = np.round(2 * values) / 2  # many on the bounds
    if seed % 2:
        values[gaussian_filter(rng.normal(size=shape), rng.choice([0, 2])) > 0.05] = np.nan
    zones = zones_of(values.astype("float32"))
    rows, columns = np.indices(shape)
    for points, zone in zones.items():
        assert zone.is_valid, shapely.is_valid_reason(zone)
        inside = shapely.contains_xy(zone, 23_503_000 + 10 * columns, 5_370_000 - 10 * rows)
        assert (inside == (np.floor(values + 0.5) == points)).all()
    whole = shapely.union_all(list(zones.values()))
    assert shapely.coverage_is_valid(list(zones.values()))
    assert whole.area == pytest.approx(sum(zone.area for zone in zones.values()))
    if not np.isnan(values).any():
        assert whole.geom_type == "Polygon" and not whole.interiors


def test_a_round_hill_has_a_round_outline_and_the_grid_keeps_its_corners():
    rows, columns = np.indices((60, 60)) - 29.5
    zones = zones_of(8 - np.hypot(rows, columns) / 40)
    radii = np.hypot(*(shapely.get_coordinates(zones[8]) - [23_503_295, 5_369_705]).T)
    assert radii == pytest.approx(200, abs=0.1)
    assert zones[7].area + zones[8].area == pytest.approx(600**2)


@pytest.mark.parametrize("slope", [0, 0.3, 1, 2.5])
def test_a_step_of_two_points_is_one_straight_edge_with_no_zone_between(slope):
    rows, columns = np.indices((80, 80))
    beyond = (columns - 40.5 - slope * (rows - 40)) / np.hypot(1, slope)
    zones = zones_of(np.where(beyond > 0, 9.3, 7.3) + rows / 1000)
    assert set(zones) == {7, 9}
    edge = zones[7].intersection(zones[9])
    x, y = (shapely.get_coordinates(edge) - [23_503_000, 5_370_000]).T / 10
    assert np.abs(x - 40.5 - slope * (-y - 40)).max() / np.hypot(1, slope) < 0.5
    assert edge.length / 10 < 1.02 * np.hypot(np.ptp(x), np.ptp(y))
