"""A finished map run as plain values: all that the files for people may know of it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..arrays import Array
from ..geo.backend import Backend
from ..geo.sources import Sources
from ..interpolate.surface import Surface
from ..interpolate.validation import Validation
from ..language import Text
from ..mapping.basemap import Basemap
from ..mapping.block_pass import BlockPass
from ..mapping.extras import Extras
from ..mapping.grid import Grid
from ..mapping.parcels import ParcelValues
from ..mapping.quantities.frequency import f0_pairs
from ..mapping.rasters import Statistics
from ..mapping.tables import EvidenceRow, F0Pair, Outlier, Suggestion, UnitRow
from ..mapping.zones import Preview, Zone
from ..options.declared import Options
from ..seismic.codes.code import Code
from ..seismic.loads import Load, Loads
from ..sites.borehole_values import Envelope
from ..sites.boreholes import Borehole, Reading
from ..sites.effects import Reductions
from ..sites.hazard import HazardMap
from ..sites.methods.base import IncrementMethod, SoilQuantity
from ..sites.placement import Placement
from ..sites.strong_motion.study import SiteResponse


@dataclass(frozen=True)
class RunSummary:
    options: Options
    inputs: list[dict[str, Any]]  # as in run.json
    warnings: list[Text]
    limits: list[Text]  # those among them that a report's reader needs
    backend: Backend
    method: IncrementMethod
    methods: list[IncrementMethod]  # every one that gives some borehole an increment
    return_period: float | None
    hazard_is_intensity: bool
    osr_maps: dict[float, Array]  # at the boreholes, by return period
    reductions: Reductions

    code: Code
    single_site: bool
    borehole_reach: float  # m, within which a borehole's own ground counts
    load: Load  # a single site's, or the envelope of a territory's
    borehole_loads: Loads
    zone_loads: Loads | None  # of `zones`; none without an intensity
    preview_loads: Callable[[], Loads | None]  # of the cells in `preview`, row by row
    remarks: list[Text]  # on the load

    boreholes: list[Borehole]
    xy: Array
    values: dict[str, Array]  # by column; NaN where a borehole has none
    table: dict[str, Any]  # boreholes.csv, by column
    mapped: Array  # which boreholes count in the maps and the envelope
    on_map: Array  # which lie within the mapped area
    envelope: Envelope | None
    flagged: dict[str, list[str]]  # the boreholes under each flag
    softer_than_any_log: int  # boreholes with no log

    grid: Grid
    main_map: str
    written: list[str]  # the maps that are GeoTIFF files
    statistics: dict[str, Statistics]
    preview: Preview  # every map, thinned for a page
    sheet: Preview  # the main map, the classes and the hatching, thinned for print
    zones: list[Zone]
    zone_outlines: Callable[[], dict[int, bytes]]  # WKB by zone code
    areas: dict[str, float]  # m²: all that is mapped, and the parts that need a word
    cautions: list[str]  # the flags that can hold for a cell
    surfaces: dict[SoilQuantity, Surface]
    leading: Surface  # the one that the intensity rests on
    validation: Validation | None  # in intensity points

    placement: Placement | None
    units: list[UnitRow]
    evidence: list[EvidenceRow]
    outliers: list[Outlier]
    suggestions: list[Suggestion]
    f0_pairs: list[F0Pair]
    map_notes: dict[str, Text]  # by map: what its reader must be told beside it
    basemap: Basemap
    parcels: ParcelValues | None
    site_response: SiteResponse | None


def summarise(done: BlockPass, extras: Extras, reading: Reading, options: Options, sources: Sources) -> RunSummary:
    surfaces, zones = done.surfaces, done.zones
    sites = surfaces.sites
    return RunSummary(
        options=options,
        inputs=sources.inputs,
        warnings=sources.feedback.warnings,
        limits=sources.feedback.cautions,
        backend=sources.backend,
        method=sites.method,
        methods=sites.methods,
        return_period=sites.hazard.return_period,
        hazard_is_intensity=sites.hazard.is_intensity,
        osr_maps=sites.hazard.by_period(sites.places) if isinstance(sites.hazard, HazardMap) else {},
        reductions=sites.reductions,
        borehole_loads=sites.loads,
        code=sites.code,
        single_site=sites.adoption.sharing.single_site,
        borehole_reach=sites.adoption.sharing.reach,
        load=done.load,
        zone_loads=zones.loads() if zones else None,
        preview_loads=done.preview_loads,
        remarks=sites.remarks,
        main_map=done.main_map,
        boreholes=sites.boreholes,
        xy=sites.places.xy,
        values=sites.values,
        table=sites.table,
        mapped=sites.mapped,
        on_map=done.coverage.holds(sites.places),
        envelope=sites.envelope(),
        flagged=sites.flag_carriers(),
        softer_than_any_log=int(surfaces.logs.softer.sum()),
        grid=done.grid,
        written=list(done.rasters),
        statistics=done.statistics,
        preview=done.preview,
        sheet=done.sheet,
        zones=zones.found() if zones else [],
        zone_outlines=lambda: sources.backend.polygonize(zones.raster.vrt()) if zones else {},
        areas=done.areas,
        cautions=done.cautions,
        surfaces={each: surfaces.fitted[each.name] for each in surfaces.fields},
        leading=surfaces.leading,
        validation=surfaces.in_points,
        placement=reading.placement,
        units=done.units,
        evidence=surfaces.evidence_rows,
        outliers=surfaces.outliers,
        suggestions=extras.suggestions,
        f0_pairs=f0_pairs(surfaces.evidence),
        map_notes={name: note.text for name, note in surfaces.notes.items()},
        basemap=extras.basemap,
        parcels=extras.on_parcels,
        site_response=sites.amplification.study.summary if sites.amplification else None,
    )
