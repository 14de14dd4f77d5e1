"""A finished map, of this release or an earlier one, read at a place."""

from __future__ import annotations

import dataclasses
from functools import cached_property
from pathlib import Path

import numpy as np

from ..arrays import Array, floats
from ..errors import InputError
from ..geo.crs.projection import given_in
from ..geo.overlay import RasterOverlay
from ..geo.places import Places
from ..geo.sources import Sources
from ..language import Mention, Text
from ..options.declared import OPTIONS, Options
from ..seismic.codes.code import Code, Ground, Worded
from ..seismic.codes.files import checked
from ..seismic.hazard import acceleration_to_intensity
from ..seismic.loads import Load
from ..sites.design import remarks
from ..sites.design.adoption import Adoption, Sharing, sharing_of
from ..sites.design.choice import as_run, code_named, usual_code
from ..store.edits import is_edited
from ..store.record import RECORD, read_record
from .grid import Grid

_MAPS = ("sa_short", "sa_1s", "fa", "fv", "vs30", "rigidity", "pga_sp14", "intensity")
_NEEDED = {
    "by_intensity": ("pga_sp14", "rigidity", "vs30"),
    "by_rigidity": ("sa_short", "sa_1s"),
    **dict.fromkeys(("by_soil_factor", "by_coefficients"), ("sa_short", "sa_1s", "fa", "fv", "vs30", "rigidity")),
}
_BOREHOLES = "boreholes.gpkg"


class FinishedMap:
    """At `--at`, under the map's own code or the one that is asked for."""

    def __init__(self, options: Options, sources: Sources) -> None:
        self.folder, self._options, self._sources = Path(str(options.result)), options, sources
        self.record = read_record(self.folder)
        if "grid" not in self.record:
            raise InputError(Text("{folder}: holds no map. Give the folder that {@map} wrote.", folder=self.folder))
        self.run = Options(**{name: each for name, each in self.record["options"].items() if name in OPTIONS})
        self._crs = sources.crs(self.record["crs"]["wkt"], str(self.folder))
        self._place = given_in(np.array([options.at]), options.at_crs, self._crs, Mention("at_crs"), sources)
        self.x, self.y = self._place[0].tolist()

    @cached_property
    def _boreholes(self) -> dict[str, Array]:
        """The columns of those that count."""
        path = self.folder / _BOREHOLES
        columns = self._sources.layers("result", str(path))[0].attributes
        if is_edited(self.folder, self.record, _BOREHOLES):
            text = Text("{path}: was changed after the run, so this load may differ from the one in its files.")
            self._sources.feedback.warn(text.format(path=path))
        if missing := [name for name in ("x", "y", "flags", "ss", "s1", *_MAPS) if name not in columns]:
            raise InputError(Text("{file}: needs the columns {names}.", file=path, names=", ".join(missing)))
        counted = np.array(["too_shallow" not in str(flags) for flags in columns["flags"]], bool)
        return {name: np.array(values, object)[counted] for name, values in columns.items()}

    def _column(self, name: str) -> Array:
        return floats([np.nan if value is None else value for value in self._boreholes[name]])

    @property
    def _has_velocities(self) -> bool:
        return bool(np.isfinite(self._column("rigidity")).any())

    @cached_property
    def _own_code(self) -> Code:
        if self.record.get("load"):
            return Code(self.record["load"]["code"], checked(self.record["code"], self.folder / RECORD))
        return code_named(usual_code(self.run, self._has_velocities), self._sources)

    @cached_property
    def code(self) -> Code:
        options, own = self._options, self._own_code
        code = code_named(options.code, self._sources) if options.code else own
        if code.tables != own.tables:
            text = Text("This follows {code}, as asked. The map's own load follows {own}.")
            self._sources.feedback.warn(text.format(code=code.title, own=own.title))
        if not self.record.get("load"):
            text = Text(
                "{folder}: was made by smzgeo {version}, whose files may show a lower load than this. Make the map "
                "again to bring them into line."
            )
            self._sources.feedback.warn(text.format(folder=self.folder, version=self.record["version"]))
        same_classes = all(code.tables.get(key) == own.tables.get(key) for key in ("classes", "vs30"))
        site_class = options.site_class or (self.run.site_class if same_classes else None)
        code = as_run(code, dataclasses.replace(self.run, site_class=site_class))
        return code.with_long_period(options.long_period)

    @property
    def follows_own_code(self) -> bool:
        return self.code.tables == self._own_code.with_long_period(self._options.long_period).tables

    def has(self, name: str) -> bool:
        return f"{name}.tif" in self.record["files"]

    def _read(self, name: str) -> float:
        path, sources = str(self.folder / f"{name}.tif"), self._sources
        if not (raster := sources.backend.open_raster(path)):
            raise InputError(Text("{path}: is missing or damaged.", path=path))
        sources.callback(raster.close)
        sources.note("result", path)
        overlay = RasterOverlay(raster, path, sources, self._crs)
        return float(overlay.at(Places(self._place, overlay.crs, sources.backend), smooth=False)[0])

    @cached_property
    def values(self) -> dict[str, float]:
        """Those of the place's cell; NaN for a map that was not written."""
        needed = _NEEDED[self.code.rule] if self._has_velocities else ("pga_sp14",)
        if missing := [name for name in needed if not self.has(name)]:
            message = Text("{folder}: lacks the maps {names}. Run {@map} without {--maps}.")
            raise InputError(message.format(folder=self.folder, names=", ".join(missing)))
        values = {name: self._read(name) if self.has(name) else np.nan for name in _MAPS}
        if np.isnan([values[name] for name in needed]).any():
            x, y = self._options.at or (self.x, self.y)
            extent = " ".join(f"{edge:.0f}" for edge in self.record["grid"]["extent"])
            message = Text(
                "{--at} {x:.10g} {y:.10g}: the map has no value there. It lies within {extent}, east first, in {crs}."
            )
            raise InputError(message.format(x=x, y=y, extent=extent, crs=str(self._crs)))
        return values

    @cached_property
    def ground(self) -> Ground:
        """Of the place's cell. The stored accelerations carry the run's factors, which are taken off the hazard."""
        at, run = {name: floats([value]) for name, value in self.values.items()}, self.run
        factor = run.importance * (2 / 3 if run.two_thirds else 1)
        ss, s1 = at["sa_short"] / at["fa"] / factor, at["sa_1s"] / at["fv"] / factor
        intensity = at["intensity"]
        if not self.has("intensity"):
            intensity = acceleration_to_intensity(at["pga_sp14"] / run.importance).round(6)
        # Rounded to what float32 can tell, so that a hazard on a knot of a code's table stays on it.
        ss, s1 = (floats([float(f"{each[0]:.7g}")]) for each in (ss, s1))
        return Ground(ss, s1, intensity, at["sa_short"], at["sa_1s"], at["rigidity"], at["vs30"], np.zeros(1))

    def _shallow(self) -> Array:
        """As `Ground.shallow`, at the boreholes. Their logs are not stored."""
        code, depth = self.code, self._column("design_depth")
        if "shallow" not in code.tables:
            return np.zeros(len(depth))
        if code.tables["shallow"] == self._own_code.tables.get("shallow"):
            return np.where(np.isnan(depth), np.nan, self._boreholes["site_class"] == code.tables["shallow"]["class"])
        text = Text(
            "The map was not made under this code, so its class for shallow soil was judged from the boreholes' "
            "design columns. To judge it from their logs, make the map with this {--code}."
        )
        self._sources.feedback.warn(text)
        # The mean density to 30 m takes in some rock, so this errs towards that class.
        soil_vs = self._column("design_rigidity") * self._column("vs30") / self._column("rigidity")
        return np.where(np.isnan(depth), np.nan, code.is_shallow(depth, soil_vs))

    @cached_property
    def _grid(self) -> Grid:
        stored = self.record["grid"]
        left, _, _, top = stored["extent"]
        return Grid(left, top, stored["resolution"], stored["width"], stored["height"], self._crs)

    @cached_property
    def adoption(self) -> Adoption:
        xy = np.column_stack([self._column("x"), self._column("y")])
        ss, s1 = (self._column(name) / self.run.importance for name in ("ss", "s1"))
        soil = map(self._column, ("intensity", "sa_short", "sa_1s", "rigidity", "vs30"))
        ground = Ground._make([ss, s1, *soil, self._shallow()])
        if self.record.get("load"):
            sharing = Sharing(**self.record["load"]["sharing"])
        else:
            sharing = sharing_of(xy, ground, self._grid.coarsest_cell)
        return Adoption(self.code, xy, ground, sharing)

    @cached_property
    def load(self) -> Load:
        grid = self._grid
        corner, size = np.array([grid.left, grid.top]), np.array([grid.resolution, -grid.resolution])
        centre = corner + (np.floor((self._place - corner) / size) + 0.5) * size
        load = self.adoption.at(centre, self.ground)[0]
        if np.isnan(load.pga):
            message = Text("{code} needs the soil's Vs or rigidity, and no borehole has either. Give {--code:sp14}.")
            raise InputError(message.format(code=self.code.title))
        said = [*remarks.on_range(self.code, load.intensity), *remarks.on_given_class(self.code, self.ground)]
        if self.record.get("load") and self.follows_own_code:
            elsewhere = list(remarks.on_range(self.code, np.zeros(1)))  # that is said only where it holds
            said += [text for text in map(Worded, self.record["load"]["remarks"]) if text not in elsewhere]
        for text in said:
            self._sources.feedback.warn(text)
        return load

    def in_words(self) -> Text:
        text = Text("At {x:.0f}, {y:.0f}, after {code}: {load}.")
        if self.adoption.sharing.single_site:
            text = Text("At {x:.0f}, {y:.0f}, as on the whole site, after {code}: {load}.")
        return text.format(x=self.x, y=self.y, code=self.code.title, load=remarks.in_words(self.load, self.code))
