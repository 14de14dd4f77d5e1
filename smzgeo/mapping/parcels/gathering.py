"""Gathering the maps over each parcel as the blocks go by. A cell counts by the area that it shares with the parcel."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...arrays import Array
from ...geo.geometry.areas import Shares, cell_shares, oriented, signed_areas
from ...geo.sources import Sources
from ...language import Plural, Text
from ...sites.design.adoption import Adoption, Gathering
from ..cell_values import CellValues
from ..grid import Block, Grid
from ..quantities import QUANTITIES
from .reading import ParcelLayer
from .results import ParcelValues

_WORST = {name: each.on_parcel for name, each in QUANTITIES.items() if each.on_parcel}
_ONLY_TOUCHING = 1e-6  # of a cell, or of a parcel that is smaller
_ROUNDING = 1e-11  # cells


class Parcels:
    maps = ("intensity", "p_higher_class", "fa", "fv", "pga", "pga_adopted")  # that must be computable

    def __init__(self, layer: ParcelLayer, grid: Grid, adoption: Adoption) -> None:
        self._grid, self._layer, self._loads = grid, layer, Gathering(adoption)
        rings, count = self._layer.rings, len(self._layer.geometries)
        in_cells = (rings.xy - [grid.left, grid.top]) / [grid.resolution, -grid.resolution]
        self._rings = oriented(rings._replace(xy=in_cells), self._layer.is_outer)
        self._low, self._high = self._rings.boxes()
        # Areas, in cells.
        self._whole = np.bincount(rings.owners, signed_areas(self._rings), count)
        self._backwards, self._mapped, self._doubtful, self._intensity_sum = np.zeros((4, count))
        self._extremes = {name: np.full(count, np.nan) for name in _WORST}

    def put(self, block: Block, keep: Array, values: CellValues | None, doubtful: Array | None = None) -> None:
        """`keep` marks the block's mapped cells, at which `values` and `doubtful` are given."""
        corner = np.array([block.column, block.row])
        near = ((self._high > corner) & (self._low < corner + np.array([block.width, block.height]))).all(axis=1)
        if values is None or not near.any():
            return
        rings, place_among_kept = self._rings.chosen(near), np.cumsum(keep) - 1
        # As stored, so that a parcel's values are those that the rasters show.
        maps = {name: values[name].astype(np.float32) for name in self._extremes}
        has_value = keep.copy()
        has_value[keep] = np.isfinite(maps["intensity"])
        for shares in cell_shares(rings._replace(xy=rings.xy - corner), block.width, block.height):
            self._backwards += np.bincount(shares.owners, np.maximum(-shares.areas, 0), len(self._whole))
            areas = np.abs(shares.areas)
            least = np.maximum(_ONLY_TOUCHING * np.minimum(self._whole[shares.owners], 1), _ROUNDING)
            counts = (areas > least) & has_value[shares.cells]
            if counts.any():
                counted = Shares(shares.owners[counts], place_among_kept[shares.cells[counts]], areas[counts])
                self._add(counted, maps, doubtful)
                self._loads.add(values.loads, counted.cells, counted.owners)

    def _add(self, shares: Shares, maps: dict[str, Array], doubtful: Array | None) -> None:
        firsts = np.flatnonzero(np.diff(shares.owners, prepend=-1))
        parcels = shares.owners[firsts]
        self._mapped[parcels] += np.add.reduceat(shares.areas, firsts)
        self._intensity_sum[parcels] += np.add.reduceat(shares.areas * maps["intensity"][shares.cells], firsts)
        if doubtful is not None:
            self._doubtful[parcels] += np.add.reduceat(shares.areas * (doubtful[shares.cells] > 0), firsts)
        for name, so_far in self._extremes.items():
            extreme = _WORST[name]
            so_far[parcels] = extreme(so_far[parcels], extreme.reduceat(maps[name][shares.cells], firsts))

    def _values(self) -> dict[str, Array]:
        values = dict(self._extremes)
        greatest, on_map = values.pop("intensity"), self._mapped > 0
        mapped = np.where(on_map, self._mapped, np.nan)
        whole = self._whole + 2 * self._backwards  # an outline that crosses itself has a loop that was subtracted
        return {
            "intensity_max": greatest,
            "intensity_mean": np.minimum(self._intensity_sum / mapped, greatest),
            "covered": np.where(on_map, mapped / np.fmax(whole, mapped), 0).round(6),
            "doubtful": self._doubtful / mapped,
            **values,
        }

    def finish(self, folder: Path, sources: Sources) -> ParcelValues:
        """Write parcels.gpkg, and say which parcels the map does not wholly cover."""
        found = ParcelValues(self._layer, self._values(), self._loads.loads(len(self._whole)))
        warn = sources.feedback.warn
        found.write(folder, self._grid.crs, sources.backend)
        if found.off_map == len(found):
            message = Text("{name}: no parcel of {count} lies on the map, so none has values. {advice}")
            warn(message.format(name=self._layer.name, count=len(found), advice=self._layer.advice))
        elif found.off_map:
            warn(
                Plural(
                    "{n} parcel of {count} lies off the map, and has no values.",
                    "{n} parcels of {count} lie off the map, and have no values.",
                    n=found.off_map,
                    count=len(found),
                )
            )
        if found.partly_mapped:
            warn(
                Plural(
                    "{n} parcel is only partly mapped: its values are those of the mapped part.",
                    "{n} parcels are only partly mapped: their values are those of the mapped part.",
                    n=found.partly_mapped,
                )
            )
        return found
