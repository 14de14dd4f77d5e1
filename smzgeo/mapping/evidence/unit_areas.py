"""Each geological unit's area and mapped increment, summed as the blocks go by."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

import numpy as np

from ...arrays import Array
from ...sites.borehole_values import BoreholeValues
from ..tables import UnitRow
from .covariates import CovariateLayer


def _of_known(statistic: Callable[[Array], Array], values: Array) -> float:
    known = values[np.isfinite(values)]
    return float(statistic(known)) if len(known) else np.nan


def _keys(codes: Array) -> Array:
    return np.where(np.isnan(codes), np.inf, codes)  # NaN equals nothing, so it cannot be a key


class UnitAreas:
    def __init__(self, layer: CovariateLayer, cell_area: float) -> None:
        self.layer, self._cell_area = layer, cell_area
        self._cells: Counter[float] = Counter()
        self._rated: Counter[float] = Counter()
        self._increments: dict[float, float] = {}

    def add(self, codes: Array, delta_i: Array) -> None:
        units, number = np.unique(_keys(codes), return_inverse=True)
        rated = np.isfinite(delta_i)
        sums = (np.bincount(number, weights) for weights in (None, rated, np.where(rated, delta_i, 0)))
        for unit, cells, with_value, total in zip(units.tolist(), *sums):
            self._cells[unit] += int(cells)
            self._rated[unit] += int(with_value)
            self._increments[unit] = self._increments.get(unit, 0.0) + float(total)

    def rows(self, sites: BoreholeValues) -> list[UnitRow]:
        """Every unit that has a cell or a borehole, the largest first."""
        at_boreholes, rows = _keys(self.layer.at(sites.places)), []
        for unit in sorted({*self._cells, *at_boreholes[sites.mapped].tolist()}, key=lambda u: (-self._cells[u], u)):
            within = np.flatnonzero(sites.mapped & (at_boreholes == unit))
            delta_i = sites.values["delta_i"][within]
            rows.append(
                UnitRow(
                    layer=self.layer.name,
                    name=self.layer.unit_name(unit if np.isfinite(unit) else np.nan),
                    is_water=unit in self.layer.water,
                    area=self._cells[unit] * self._cell_area,
                    boreholes=[sites.boreholes[number].id for number in within],
                    vs30=_of_known(np.median, sites.values["vs30"][within]),
                    rigidity=_of_known(np.median, sites.values["rigidity"][within]),
                    delta_i_min=_of_known(np.min, delta_i),
                    delta_i_max=_of_known(np.max, delta_i),
                    mapped_delta_i=self._increments[unit] / self._rated[unit] if self._rated[unit] else np.nan,
                    is_covered=unit < np.inf,
                )
            )
        return rows
