"""What `hv` and `ratio` both write: the table of stations, as CSV and as a layer, and a folder of plots."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..errors import Cancelled
from ..feedback import Feedback
from ..formats.tables.writers import write_csv
from ..geo import wkb
from ..geo.backend import Backend
from ..language import Text
from ..stations.positions import Positions

LAYER = "stations.gpkg"
OVERVIEW = "all"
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

    def __init__(self, folder: Path, most: int, feedback: Feedback) -> None:
        self._folder, self._left, self._feedback = folder, most, feedback
        self.overview = folder / f"{OVERVIEW}.png" if most else None
        self._taken = {OVERVIEW, "con", "prn", "aux", "nul", *(f"{p}{n}" for p in ("com", "lpt") for n in range(10))}

    def next_path(self, station: str) -> Path | None:
        """A name that every file system takes, and tells from the others. None once there are enough plots."""
        if self._left <= 0:
            return None
        self._left -= 1
        name = re.sub(r"[^\w-]+", "_", station)[:50]
        if name.casefold() in self._taken:
            name = f"{name}~{len(self._taken)}"
        self._taken.add(name.casefold())
        return self._folder / f"{name}.png"

    @contextmanager
    def drawing(self) -> Iterator[None]:
        """A failure to draw costs only the plots."""
        try:
            yield
        except (Cancelled, OSError):
            raise
        except Exception as error:
            message = Text(
                "The plots could not be made ({error}); the tables are kept. They need the Python package matplotlib."
            )
            self._feedback.warn(message.format(error=error))
