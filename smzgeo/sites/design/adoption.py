"""The load that is adopted at a place: a single site has one, and no place has a lower one than its borehole."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Array
from ...interpolate.layout import is_nearer, span, usual_spacing
from ...seismic.codes.code import Code, Ground
from ...seismic.loads import Curves, Load, Loads, envelopes, together
from ..hazard import Hazard

_SITE_SPAN, _SITE_BOREHOLES = 1000.0, 50  # m, and a count: at most, for a single site
_NOTABLY_HIGHER = 1.03  # of the hazard
_CORE = 1.5  # cells: all four whose centres surround a borehole, so that no zone's edge passes inside it
_CELLS_AT_ONCE = 32_768  # so that their curves stay in the processor's cache
_REACH = 0.25  # of the boreholes' usual spacing


class Sharing(NamedTuple):
    """How the boreholes' loads pass to other places. run.json keeps it."""

    single_site: bool
    greatest_hazard: tuple[float, float] | None = None  # Ss and S1 on a site, if they pass those at some borehole
    core: float = 0.0  # m from a borehole, within which its own soil holds in full
    reach: float = 0.0  # m, by which the map's ground has taken over


def sharing_of(xy: Array, ground: Ground, cell: float = 0.0, on_map: Callable[[], Hazard] | None = None) -> Sharing:
    """For the boreholes that count. `cell` is in metres, on the coarsest copy of the map that any file shows."""
    rated = xy[np.isfinite(ground.intensity)]
    if not (0 < len(rated) <= _SITE_BOREHOLES and span(rated) <= _SITE_SPAN):
        reach = _REACH * usual_spacing(xy) if cell and len(xy) else 0.0
        return Sharing(False, None, _CORE * cell, max(_CORE * cell, reach))
    hazards: list[Ground | Hazard] = [ground, on_map()] if on_map else [ground]
    ss, s1 = (float(np.nanmax(np.concatenate([getattr(each, name) for each in hazards]))) for name in ("ss", "s1"))
    is_uneven = max(ss / np.nanmin(ground.ss), s1 / np.nanmin(ground.s1)) > _NOTABLY_HIGHER
    return Sharing(True, (ss, s1) if is_uneven else None)


def _completed(own: Ground, around: Ground) -> Ground:
    """A station with no Vs stands on the ground around it, and a point with no increment shakes as that does."""
    return Ground(*(np.where(np.isnan(values), other, values) for values, other in zip(own, around)))


def _between(cell: Ground, borehole: Ground, share: Array, is_own_cell: Array) -> Ground:
    """This share of the way to the borehole's soil. The hazard stays the cell's, since it may step between them."""
    borehole = _completed(borehole, cell)
    moved = borehole.under(*(np.where(is_own_cell, np.nan, hazard) for hazard in (cell.ss, cell.s1)))
    blended = (here + share * (there - here) for here, there in zip(cell, moved._replace(shallow=cell.shallow)))
    return Ground(*(np.where(share >= 1, own, partly) for own, partly in zip(moved, blended)))


class Adoption:
    """`xy` and `ground` are of the boreholes that count."""

    def __init__(self, code: Code, xy: Array, ground: Ground, sharing: Sharing) -> None:
        self.code, self.sharing, self._xy, self._ground = code, sharing, xy, ground

    @cached_property
    def site(self) -> Loads | None:
        """A single site's one load: the envelope of its boreholes'."""
        if not self.sharing.single_site:
            return None
        ground = self._ground
        softest = {name: np.fmin.reduce(getattr(ground, name)) for name in ("rigidity", "vs30")}
        grounds = [ground := _completed(ground, ground._replace(intensity=np.fmax.reduce(ground.intensity), **softest))]
        if self.sharing.greatest_hazard:
            grounds.append(ground.under(*self.sharing.greatest_hazard))
        loads = self.code.loads(Ground(*map(np.concatenate, zip(*grounds))))
        return loads.by_group(np.zeros(len(loads), np.intp), 1)

    def raised_by(self, ss: Array) -> Array:
        """How many times the hazard that the load is for passes that at these boreholes."""
        return self.sharing.greatest_hazard[0] / ss if self.sharing.greatest_hazard else np.ones(len(ss))

    @cached_property
    def _boreholes(self) -> cKDTree:
        return cKDTree(self._xy)

    def _near_boreholes(self, xy: Array, ground: Ground) -> tuple[Array, Ground]:
        """Smoothing hides a soft borehole, so its own ground holds around it, fading into the map's."""
        _, _, core, reach = self.sharing
        places = cKDTree(xy, leafsize=64, balanced_tree=False, compact_nodes=False)
        pairs = places.sparse_distance_matrix(self._boreholes, reach, output_type="ndarray")
        share = np.where(pairs["v"] <= core, 1.0, (reach - pairs["v"]) / max(reach - core, 1e-9))
        cells, boreholes = ground.take(pairs["i"]), self._ground.take(pairs["j"])
        return pairs["i"], _between(cells, boreholes, share, is_own_cell=pairs["v"] <= core / 2)

    def _on_shallow_rock(self, xy: Array, ground: Ground) -> tuple[Array, Ground]:
        """Vs30 cannot show this class, so a place may be of it if its nearest log is."""
        shallow, others = (self._xy[self._ground.shallow == each] for each in (1, 0))
        places = np.arange(len(xy) if len(shallow) else 0)
        if len(shallow) and len(others):
            places = np.flatnonzero(is_nearer(cKDTree(shallow), cKDTree(others), xy))
        return places, ground.take(places)._replace(shallow=np.ones(len(places)))

    def _curves(self, xy: Array, ground: Ground) -> Curves:
        # As the rasters store it, so that a finished map gives the same load. The hazard is in no raster.
        stored = Ground(*(values.astype(np.float32).astype(float) for values in ground))
        ground = stored._replace(ss=ground.ss, s1=ground.s1)
        own = self.code.loads(ground)
        if self.site is not None:
            return own.curves
        parts = [own.curves]
        for places, other in (self._near_boreholes(xy, ground), self._on_shallow_rock(xy, ground)):
            counted = np.flatnonzero(own.counts[places])
            parts.append(self.code.loads(other).curves_of(counted, places[counted]))
        return together(parts).joined()

    def at(self, xy: Array, ground: Ground) -> Loads:
        """At the centres of some cells, with the ground that the maps give there."""
        parts = []
        for start in range(0, len(xy), _CELLS_AT_ONCE):
            some = slice(start, start + _CELLS_AT_ONCE)
            curves = self._curves(xy[some], ground.take(some))
            parts.append(curves._replace(owners=start + curves.owners))
        loads = Loads.of(self.code.form, together(parts), len(xy))
        return loads if self.site is None else self.site.everywhere(loads.counts > 0)


def load_for_record(load: Load, adoption: Adoption) -> dict[str, Any]:
    """What run.json says of it, beside the code itself."""
    found = {"intensity_class": load.intensity_class, "site_class": load.site_class, "pga_adopted": load.pga}
    return {"code": adoption.code.name, **found, "sharing": adoption.sharing._asdict()}


class Gathering:
    """The envelopes of groups of cells, such as zones or parcels, as the blocks go by."""

    def __init__(self, adoption: Adoption, precision: type = float) -> None:
        self._form, self._site, self._precision = adoption.code.form, adoption.site, precision
        self._parts: list[Curves] = []
        self._seen: list[Array] = [np.empty(0, np.intp)]

    def add(self, loads: Loads, cells: Array, groups: Array) -> None:
        """Each of these cells belongs to the group beside it. A cell may be in several."""
        if self._site is not None:
            self._seen.append(np.flatnonzero(np.bincount(groups[loads.counts[cells] > 0])))
            return
        for start in range(0, len(cells), _CELLS_AT_ONCE):
            some = slice(start, start + _CELLS_AT_ONCE)
            curves = loads.curves_of(cells[some], groups[some]).joined()
            self._parts.append(curves._replace(rows=curves.rows.astype(self._precision, copy=False)))

    def loads(self, groups: int) -> Loads:
        if self._site is not None:
            return self._site.everywhere(np.bincount(np.concatenate(self._seen), minlength=groups) > 0)
        return envelopes(self._form, self._parts, groups)

    def envelope(self) -> Load:
        """Of all the groups."""
        if self._site is not None:
            return self._site[0]
        return envelopes(self._form, [part._replace(owners=0 * part.owners) for part in self._parts], 1)[0]
