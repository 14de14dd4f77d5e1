"""What a run does beside the maps when asked: a base map, parcels, and places for further boreholes."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from ..geo.sources import Sources
from ..language import Text
from ..options.declared import Options
from ..sites.design.adoption import Adoption
from . import parcels, suggestions
from .basemap import Basemap
from .block_pass import Collector
from .findings import stored_rows
from .grid import Coverage
from .planning import Plan
from .surfaces import Surfaces
from .tables import Suggestion


class Extras:
    def __init__(self, options: Options, coverage: Coverage, sources: Sources) -> None:
        self._coverage, self._sources, self._to_suggest = coverage, sources, options.suggest or 0
        self.basemap = Basemap(options.basemap, coverage.grid, sources)
        self._layer = None if options.parcels is None else parcels.read_parcels(options.parcels, coverage.grid, sources)
        self._parcels: parcels.Parcels | None = None
        self.on_parcels: parcels.ParcelValues | None = None
        self.suggestions: list[Suggestion] = []

    def fit_to(self, plan: Plan, adoption: Adoption) -> None:
        if self._layer and plan.has_intensity:
            self._parcels = parcels.Parcels(self._layer, self._coverage.grid, adoption)
        elif self._layer:
            self._sources.feedback.warn(Text("{--parcels} was left out: it needs a map of intensity."))

    @property
    def files(self) -> list[str]:
        return [*([parcels.FILE] if self._parcels else []), *([suggestions.FILE] if self._to_suggest else [])]

    @property
    def maps(self) -> list[str]:
        """Those that it reads, whether or not they are written."""
        return [*(self._parcels.maps if self._parcels else []), *(["delta_i_std"] if self._to_suggest else [])]

    @property
    def collectors(self) -> list[Collector]:
        return [self._parcels] if self._parcels else []

    def write(self, surfaces: Surfaces, folder: Path) -> None:
        if self._parcels:
            self.on_parcels = self._parcels.finish(folder, self._sources)
        if self._to_suggest:
            self.suggestions = suggestions.suggest(surfaces, self._coverage, self._to_suggest, self._sources)
        if self.suggestions:
            suggestions.write(self.suggestions, folder, self._coverage.grid, self._sources)

    def for_record(self) -> dict[str, Any]:
        record: dict[str, Any] = {"parcels": self.on_parcels.for_record()} if self.on_parcels else {}
        if self._to_suggest:
            record["suggested"] = stored_rows(self.suggestions)
        return record
