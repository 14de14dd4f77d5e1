"""What `hv` and `ratio` both write: the table of stations, as CSV and as a layer, and a folder of plots."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np

from ...arrays import Array
from ...formats.tables.writers import write_csv
from ...geo.backend import Backend
from ...geo.geometry import wkb
from ...stations.positions import Positions
from ..plot_files import OVERVIEW, file_names

LAYER = "stations.gpkg"
Columns = Mapping[str, "Sequence[object] | Array"]


def write_stations(path: Path, columns: Columns, positions: Positions, backend: Backend) -> None:
    """The layer goes beside the CSV, if any station has a place in a known CRS."""
    write_csv(path, list(columns), zip(*columns.values()))
    placed = np.flatnonzero(positions.known).tolist()
    if positions.crs and placed:
        fields = {
            name: values[placed] if isinstance(values, np.ndarray) else [values[row] for row in placed]
            for name, values in columns.items()
        }
        points = [wkb.point(x, y) for x, y in positions.xy[placed]]
        backend.write_features(path.with_name(LAYER), "stations", points, fields, positions.crs)


class Plots:
    """A folder of plots: one of all the stations, and one each for as many as were asked for."""

    def __init__(self, folder: Path, most: int, stations: Iterable[str]) -> None:
        self._folder, self._left, self._names = folder, most, file_names(stations)
        self.overview = folder / f"{OVERVIEW}.png" if most else None

    def next_path(self, station: str) -> Path | None:
        """None once there are enough plots."""
        if self._left <= 0:
            return None
        self._left -= 1
        return self._folder / f"{self._names[station]}.png"
