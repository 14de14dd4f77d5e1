"""The parcels with their values, and parcels.gpkg."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Array
from ...geo.backend import Backend, Crs
from ...geo.geometry.areas import points_inside
from ...geo.geometry.paths import Paths
from ...seismic.loads import Loads
from .labels import Naming, as_text, naming_fields
from .reading import ParcelLayer

FILE = "parcels.gpkg"
FIELDS = (
    *("intensity_max", "intensity_mean", "intensity_class", "p_higher_class", "fa", "fv", "pga", "covered"),
    *("site_class", "pga_adopted"),
)
_GEOPACKAGES_OWN = ("fid", "geom")
_WHOLLY = 0.999  # of a parcel's area


def _beside_ours(names: list[str]) -> dict[str, str]:
    """The input's fields under names that clash with nothing. A GeoPackage ignores case."""
    taken, renamed = {*FIELDS, *_GEOPACKAGES_OWN}, {}
    for name in names:
        free = name
        while free.lower() in taken:
            free += "_input"
        taken.add(free.lower())
        renamed[name] = free
    return renamed


@dataclass(frozen=True)
class ParcelValues:
    """`values` holds the least favourable of each map that has one for a parcel, the mean intensity, and the shares
    that are covered and doubtful. Off the map, `covered` is 0 and the rest are NaN."""

    layer: ParcelLayer
    values: Mapping[str, Array]
    loads: Loads

    def __len__(self) -> int:
        return len(self.layer.geometries)

    @property
    def off_map(self) -> int:
        return int(np.isnan(self.values["intensity_max"]).sum())

    @property
    def partly_mapped(self) -> int:
        return int((self.values["covered"] < _WHOLLY).sum()) - self.off_map

    @cached_property
    def naming(self) -> Naming:
        return naming_fields(self.layer.attributes)

    @cached_property
    def labels(self) -> dict[str, list[str]]:
        """By field, what people know each parcel by, best first. With no such field, its place in the file."""
        number, address = self.naming
        fields = [number, *address] if number else address
        labels = {name: [as_text(value) for value in self.layer.attributes[name]] for name in fields}
        return labels or {"fid": [str(index + 1) for index in range(len(self))]}

    @property
    def numbers(self) -> list[str]:
        number = self.naming.number
        return self.labels[number] if number else [str(index + 1) for index in range(len(self))]

    @property
    def addresses(self) -> list[str]:
        parts = [self.labels[name] for name in self.naming.address]
        return [", ".join(filter(None, each)) for each in zip(*parts)] if parts else [""] * len(self)

    @cached_property
    def inside(self) -> Array:
        """A point within each."""
        return points_inside(self.layer.rings, len(self))

    def rings(self, tolerance: float) -> Paths:
        """The outlines, true to about this many metres, flat. Each ring is owned by its parcel."""
        return self.layer.rings.thinned(tolerance)

    def outlines(self, tolerance: float) -> list[list[Array]]:
        """The same, as each parcel's list of rings."""
        rings = self.rings(tolerance)
        outlines: list[list[Array]] = [[] for _ in range(len(self))]
        for ring, parcel in zip(rings.split(), rings.owners.tolist()):
            outlines[parcel].append(ring)
        return outlines

    def for_record(self) -> dict[str, Any]:
        classes = self.loads.intensity_class
        found, counts = np.unique(classes[np.isfinite(classes)].astype(int), return_counts=True)
        return {
            "count": len(self),
            "off_map": self.off_map,
            "partly_mapped": self.partly_mapped,
            "by_class": {str(points): int(count) for points, count in zip(found, counts)},
        }

    def write(self, folder: Path, crs: Crs, backend: Backend) -> None:
        attributes = self.layer.attributes
        columns: dict[str, Any] = {free: attributes[name] for name, free in _beside_ours(list(attributes)).items()}
        ours = {**self.values, **self.loads.fields()}
        columns.update({name: ours[name] for name in FIELDS})
        backend.write_features(folder / FILE, "parcels", self.layer.geometries, columns, crs)
