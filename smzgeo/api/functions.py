"""The commands as functions. `make reference` writes this file from the options' declarations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Literal, Union

from ..commands.results import Result
from .running import checking_keywords, run

if TYPE_CHECKING:
    from pandas import DataFrame
    from pyproj import CRS

FilePath = Union[str, "PathLike[str]"]
Table = Union[FilePath, "DataFrame"]  # a GeoDataFrame too
Crs = Union[int, FilePath, "CRS"]  # an EPSG code, PROJ or WKT text, a .prj file, or "local"
Pairs = Union[Mapping[str, Union[str, Sequence[str]]], Sequence[str], str]  # a mapping, or "name=value"


@checking_keywords("map")
def microzonate(
    boreholes: Table,
    *,
    layers: Table | None = None,
    soils: Table | None = None,
    crs: Crs | None = None,
    column: Pairs | None = None,
    unit: Pairs | None = None,
    sheet: str | Sequence[str] = (),
    swap_xy: bool = False,
    encoding: str | None = None,
    skip_invalid: bool = False,
    osr: float | Table | None = None,
    osr_a: float | Table | None = None,
    osr_b: float | Table | None = None,
    osr_c: float | Table | None = None,
    return_period: float | None = None,
    pga: float | Table | None = None,
    ss: float | Table | None = None,
    s1: float | Table | None = None,
    hazard_field: str | None = None,
    hazard_unit: Literal["g", "m/s2", "cm/s2", "%g", "mm/s2"] | None = None,
    code: FilePath | None = None,
    site_class: str | None = None,
    method: Literal["rigidity", "impedance", "direct", "measured"] = "rigidity",
    conversion: Literal["sp14", "gusev"] = "sp14",
    linear: bool = False,
    depth: float = 30.0,
    min_depth: float = 10.0,
    reference_rigidity: float = 655.0,
    bedrock_rigidity: float = 2000.0,
    direct_factor: float = 3.3,
    pulse: float = 0.014,
    fa_intercept: float = 1.1,
    fa_slope: float = 0.34,
    fv_intercept: float = 1.75,
    fv_slope: float = 0.52,
    k_table: FilePath | None = None,
    importance: float = 1.0,
    two_thirds: bool = False,
    groundwater: bool = False,
    groundwater_k: float = 1.0,
    resolution: float | None = None,
    out_crs: Crs | None = None,
    extent: Sequence[float] | None = None,
    extent_crs: Crs | None = None,
    boundary: Table | None = None,
    max_distance: float | None = None,
    interpolator: Literal["kriging", "idw"] = "kriging",
    exact: bool = False,
    covariate: Table | Sequence[Table] = (),
    covariate_classes: Table | Sequence[Table] = (),
    covariate_field: str | None = None,
    indirect: Table | Sequence[Table] = (),
    suggest: int | None = None,
    motion: FilePath | Sequence[FilePath] = (),
    synthetic: int = 0,
    solver: Literal["equivalent-linear", "nonlinear", "frequency-dependent"] = "frequency-dependent",
    masing: bool = False,
    motion_unit: Literal["g", "m/s2", "cm/s2", "%g", "mm/s2"] | None = None,
    time_step: float | None = None,
    curves: FilePath | None = None,
    plasticity_index: float | None = None,
    strain_ratio: float = 0.65,
    max_iterations: int = 100,
    realisations: int = 0,
    vs_scatter: float = 0.15,
    seed: int = 0,
    basemap: Table | Sequence[Table] = (),
    parcels: Table | None = None,
    title: str | None = None,
    about: Pairs | None = None,
    scale: int | None = None,
    paper: Literal["A4", "A3", "A2", "A1", "A0"] | None = None,
    zone_step: float = 0.25,
    no_report: bool = False,
    out: FilePath | None = None,
    maps: str | Sequence[str] = (),
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Microzonation maps, as `smzgeo map`.

    Maps the design load, site intensity, site coefficients and accelerations, with their uncertainty, from
    boreholes and regional hazard. It also writes zones, a QGIS project, a report and a map sheet.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    boreholes
        Boreholes. A table or point layer: one row a layer, or one row a borehole. Depths in m, Vs in m/s.
    layers
        Table of layers. Layers held apart from the boreholes, joined to them on id.
    soils
        Table of soils. Vs (m/s), density (t/m³) or moduli (MPa) for each soil code.
    crs
        Coordinate system of a table. For a table that has none: EPSG:28423, PROJ or WKT text, a .prj file, or
        local.
    column
        Column names. NAME=HEADER, for a header that is not recognised: id=VelName; vs=#3 by position;
        id=Line+Picket.
    unit
        Column units. NAME=UNIT, for a column whose header states none or the wrong one, such as vs=ft/s.
    sheet
        Sheets. The sheet to use where several could serve. Name more than one to join them.
    swap_xy
        X is the northing. Read x as north and y as east, as surveyors write them.
    encoding
        Text encoding. Such as cp1251 or koi8-r. Detected if not given.
    skip_invalid
        Skip invalid boreholes. Go on without the boreholes that have problems, and record which.
    osr
        OSR intensity. Regional intensity on average soil, in MSK-64 points.
    osr_a
        OSR map A. Intensity for 500 years, in points.
    osr_b
        OSR map B. Intensity for 1000 years, in points.
    osr_c
        OSR map C. Intensity for 5000 years, in points.
    return_period
        Return period, years. Read off a line through maps A, B and C. With other hazard it only labels the results.
    pga
        Rock PGA. Peak acceleration on rock, in g.
    ss
        Ss. Short-period spectral acceleration on rock, in g.
    s1
        S1. Spectral acceleration on rock at 1 s, in g.
    hazard_field
        Hazard field. The field or column that holds the hazard. For A, B and C, or Ss and S1, a comma-separated
        list.
    hazard_unit
        Unit of acceleration. The unit of PGA, Ss and S1; g if not given.
    code
        Building code. It gives the class, the PGA and the spectrum: a built-in one, or your own file. If none is
        named, sp14 serves an intensity, continuous an acceleration, and a finished map keeps its own.
    site_class
        Site class at best. A class of that code, such as III or D. No ground is counted as better than this.
    method
        Increment method. rigidity (Medvedev), impedance (Kurbatsky and Kosaurov), direct (Aleshin et al. 2025), or
        measured (from a delta_i_measured column).
    conversion
        Intensity to acceleration. Intensity 7 is 0.1 g (sp14) or 0.2 g (gusev).
    linear
        Linear soil. No reduction of Fa and Fv, and no softening under accelerograms.
    depth
        Averaging depth, m. The depth over which rigidity is averaged. Vs30 keeps 30 m.
    min_depth
        Least log depth, m. A log that stops in soil above this depth is left out of the maps.
    reference_rigidity
        Rigidity of average soil. The ground that OSR intensity refers to, in t/(m²·s).
    bedrock_rigidity
        Rigidity of bedrock. For the impedance method, in t/(m²·s).
    direct_factor
        Factor of the direct method. Points for a tenfold amplification: 3.3, or 2.5 as in SP 283.
    pulse
        Pulse duration, s. The sine cycle that gives the direct method's dynamic coefficient b.
    fa_intercept
        Fa intercept. The constant a in lg Fa = a − c·lg R.
    fa_slope
        Fa slope. The constant c in lg Fa = a − c·lg R.
    fv_intercept
        Fv intercept. The constant a in lg Fv = a − c·lg R.
    fv_slope
        Fv slope. The constant c in lg Fv = a − c·lg R.
    k_table
        Table of the reduction K. A CSV of coefficient (ka or kv), rigidity, acceleration (g) and k.
    importance
        Importance factor. Multiplies the accelerations, and nothing else.
    two_thirds
        US design factor 2/3. Multiply pga, sa_short and sa_1s by 2/3.
    groundwater
        Groundwater term. Add k·exp(−0.04·h²) to the rigidity increment. Not checked against RSN 65-87.
    groundwater_k
        Groundwater factor k. 1, 0.5 or 0, by the kind of soil.
    resolution
        Cell size, m. If not given, a round size with a few hundred cells across the map.
    out_crs
        Coordinate system of the results. In metres. By default the boreholes' own if fit for distances, else UTM.
    extent
        Extent. The rectangle to fill, in the results' coordinate system.
    extent_crs
        Coordinate system of the extent. If it is not that of the results.
    boundary
        Boundary. Polygons to fill; cells outside them stay empty.
    max_distance
        Greatest distance from a borehole, m. Cells farther than this from every borehole stay empty.
    interpolator
        Interpolator. Kriging with a fitted model, or inverse distance (idw).
    exact
        Pass through the boreholes. Make the surface honour every borehole instead of smoothing.
    covariate
        Covariates. Rasters that may help, such as elevation, slope or a proxy Vs30; or polygons of geological
        units.
    covariate_classes
        Geology. Geological units, as polygons or as a raster whose numbers are codes and never quantities.
    covariate_field
        Geology field. The field of the polygons that names the unit. For several layers, one for each:
        unit,landform.
    indirect
        Indirect evidence. Points or logs of lesser evidence: soundings, inferred Vs30 or measured f0. Used as far
        as they help.
    suggest
        Boreholes to suggest. Find this many places where new boreholes would most reduce the doubt about the design
        class.
    motion
        Accelerograms. Rock motions: PEER AT2, SHAKE, ESM, K-NET, SMC, CSMIP V2 or columns of text; or miniSEED, SAC
        or SAF with their unit. Where a hazard is given, they are scaled to the rock PGA.
    synthetic
        Synthetic accelerograms to make. Make this many records that match the rock spectrum of the hazard, and use
        them. Seven is usual.
    solver
        Solver. The default agrees best with recorded earthquakes. Under strong shaking the other two are too low.
    masing
        Masing's loops, as in NERA. The nonlinear solver without strength or reduced damping: for comparison with
        other programs.
    motion_unit
        Unit of the records. For files that state none; g if not given.
    time_step
        Time step, s. For files that state none.
    curves
        Soil curves. A CSV of curves, quantity (modulus_ratio or damping_percent), strain_percent and value.
    plasticity_index
        Plasticity index, %. For Darendeli's curves, in layers that state none. Without it, the soil's name decides.
    strain_ratio
        Strain ratio. Effective strain as a fraction of the peak strain.
    max_iterations
        Most iterations. A borehole that has not converged by then is flagged.
    realisations
        Realisations of Vs. Also solve each log this many times with its Vs varied, for the median and 16th and 84th
        percentiles.
    vs_scatter
        Scatter of Vs. The standard deviation of ln Vs in the realisations.
    seed
        Random seed. The same seed gives the same result.
    basemap
        Base map. Your own rasters or vectors, to draw under the zones: a topographic plan, streets, buildings, a
        DXF. One with no coordinate system is taken to be in that of the boreholes.
    parcels
        Parcels or buildings. Polygons, each of which gets its intensity and coefficients in parcels.gpkg and in the
        report.
    title
        Title. The site's name, shown on the report, the project and the map sheet.
    about
        Title block. KEY=TEXT for the sheet and the reports. The keys are object, customer, organisation, author,
        sheet_code and osr_edition. What is not given is left as a marked blank.
    scale
        Sheet's scale, 1 to. 5000 for 1:5000. If not given, the largest standard scale at which the map fits the
        paper.
    paper
        Paper size. The sheet's paper, in landscape. If not given, A3, or a larger one where the scale needs it.
    zone_step
        Zone step, points. The width of an intensity zone; 1 gives the whole points of the norms.
    no_report
        Skip the planners' files. Write no zones, styles, project, report or map sheet.
    out
        Output. Where to write.
    maps
        Maps to write. All of them if none is named.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> wells = "sample_layers/khabarovsk/layers.csv"
    >>> result = smzgeo.microzonate(wells, crs=28423, osr=6.2, out="maps", no_report=True, quiet=True)
    >>> result.files["intensity.tif"].name, result.record["envelope"]["boreholes"]
    ('intensity.tif', 14)
    """
    return run("map", locals())


@checking_keywords("points")
def points(
    boreholes: Table,
    *,
    layers: Table | None = None,
    soils: Table | None = None,
    crs: Crs | None = None,
    column: Pairs | None = None,
    unit: Pairs | None = None,
    sheet: str | Sequence[str] = (),
    swap_xy: bool = False,
    encoding: str | None = None,
    skip_invalid: bool = False,
    osr: float | Table | None = None,
    osr_a: float | Table | None = None,
    osr_b: float | Table | None = None,
    osr_c: float | Table | None = None,
    return_period: float | None = None,
    pga: float | Table | None = None,
    ss: float | Table | None = None,
    s1: float | Table | None = None,
    hazard_field: str | None = None,
    hazard_unit: Literal["g", "m/s2", "cm/s2", "%g", "mm/s2"] | None = None,
    code: FilePath | None = None,
    site_class: str | None = None,
    method: Literal["rigidity", "impedance", "direct", "measured"] = "rigidity",
    conversion: Literal["sp14", "gusev"] = "sp14",
    linear: bool = False,
    depth: float = 30.0,
    min_depth: float = 10.0,
    reference_rigidity: float = 655.0,
    bedrock_rigidity: float = 2000.0,
    direct_factor: float = 3.3,
    pulse: float = 0.014,
    fa_intercept: float = 1.1,
    fa_slope: float = 0.34,
    fv_intercept: float = 1.75,
    fv_slope: float = 0.52,
    k_table: FilePath | None = None,
    importance: float = 1.0,
    two_thirds: bool = False,
    groundwater: bool = False,
    groundwater_k: float = 1.0,
    out_crs: Crs | None = None,
    out: FilePath | None = None,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Borehole table, as `smzgeo points`.

    Computes each borehole's rigidity, site coefficients, increments, intensity and design load, with no maps.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    boreholes
        Boreholes. A table or point layer: one row a layer, or one row a borehole. Depths in m, Vs in m/s.
    layers
        Table of layers. Layers held apart from the boreholes, joined to them on id.
    soils
        Table of soils. Vs (m/s), density (t/m³) or moduli (MPa) for each soil code.
    crs
        Coordinate system of a table. For a table that has none: EPSG:28423, PROJ or WKT text, a .prj file, or
        local.
    column
        Column names. NAME=HEADER, for a header that is not recognised: id=VelName; vs=#3 by position;
        id=Line+Picket.
    unit
        Column units. NAME=UNIT, for a column whose header states none or the wrong one, such as vs=ft/s.
    sheet
        Sheets. The sheet to use where several could serve. Name more than one to join them.
    swap_xy
        X is the northing. Read x as north and y as east, as surveyors write them.
    encoding
        Text encoding. Such as cp1251 or koi8-r. Detected if not given.
    skip_invalid
        Skip invalid boreholes. Go on without the boreholes that have problems, and record which.
    osr
        OSR intensity. Regional intensity on average soil, in MSK-64 points.
    osr_a
        OSR map A. Intensity for 500 years, in points.
    osr_b
        OSR map B. Intensity for 1000 years, in points.
    osr_c
        OSR map C. Intensity for 5000 years, in points.
    return_period
        Return period, years. Read off a line through maps A, B and C. With other hazard it only labels the results.
    pga
        Rock PGA. Peak acceleration on rock, in g.
    ss
        Ss. Short-period spectral acceleration on rock, in g.
    s1
        S1. Spectral acceleration on rock at 1 s, in g.
    hazard_field
        Hazard field. The field or column that holds the hazard. For A, B and C, or Ss and S1, a comma-separated
        list.
    hazard_unit
        Unit of acceleration. The unit of PGA, Ss and S1; g if not given.
    code
        Building code. It gives the class, the PGA and the spectrum: a built-in one, or your own file. If none is
        named, sp14 serves an intensity, continuous an acceleration, and a finished map keeps its own.
    site_class
        Site class at best. A class of that code, such as III or D. No ground is counted as better than this.
    method
        Increment method. rigidity (Medvedev), impedance (Kurbatsky and Kosaurov), direct (Aleshin et al. 2025), or
        measured (from a delta_i_measured column).
    conversion
        Intensity to acceleration. Intensity 7 is 0.1 g (sp14) or 0.2 g (gusev).
    linear
        Linear soil. No reduction of Fa and Fv, and no softening under accelerograms.
    depth
        Averaging depth, m. The depth over which rigidity is averaged. Vs30 keeps 30 m.
    min_depth
        Least log depth, m. A log that stops in soil above this depth is left out of the maps.
    reference_rigidity
        Rigidity of average soil. The ground that OSR intensity refers to, in t/(m²·s).
    bedrock_rigidity
        Rigidity of bedrock. For the impedance method, in t/(m²·s).
    direct_factor
        Factor of the direct method. Points for a tenfold amplification: 3.3, or 2.5 as in SP 283.
    pulse
        Pulse duration, s. The sine cycle that gives the direct method's dynamic coefficient b.
    fa_intercept
        Fa intercept. The constant a in lg Fa = a − c·lg R.
    fa_slope
        Fa slope. The constant c in lg Fa = a − c·lg R.
    fv_intercept
        Fv intercept. The constant a in lg Fv = a − c·lg R.
    fv_slope
        Fv slope. The constant c in lg Fv = a − c·lg R.
    k_table
        Table of the reduction K. A CSV of coefficient (ka or kv), rigidity, acceleration (g) and k.
    importance
        Importance factor. Multiplies the accelerations, and nothing else.
    two_thirds
        US design factor 2/3. Multiply pga, sa_short and sa_1s by 2/3.
    groundwater
        Groundwater term. Add k·exp(−0.04·h²) to the rigidity increment. Not checked against RSN 65-87.
    groundwater_k
        Groundwater factor k. 1, 0.5 or 0, by the kind of soil.
    out_crs
        Coordinate system of the results. In metres. By default the boreholes' own if fit for distances, else UTM.
    out
        Output. Where to write.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> table = smzgeo.points("sample_layers/khabarovsk/layers.csv", crs=28423, osr=8, quiet=True).table
    >>> table["id"][0], round(float(table["vs30"][0]))
    ('103', 802)
    """
    return run("points", locals())


@checking_keywords("check")
def check(
    boreholes: Table,
    *,
    layers: Table | None = None,
    soils: Table | None = None,
    crs: Crs | None = None,
    column: Pairs | None = None,
    unit: Pairs | None = None,
    sheet: str | Sequence[str] = (),
    swap_xy: bool = False,
    encoding: str | None = None,
    out: FilePath | None = None,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Check boreholes, as `smzgeo check`.

    Shows how the boreholes were understood (sheets, columns, units, encoding, coordinates) and every problem.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    boreholes
        Boreholes. A table or point layer: one row a layer, or one row a borehole. Depths in m, Vs in m/s.
    layers
        Table of layers. Layers held apart from the boreholes, joined to them on id.
    soils
        Table of soils. Vs (m/s), density (t/m³) or moduli (MPa) for each soil code.
    crs
        Coordinate system of a table. For a table that has none: EPSG:28423, PROJ or WKT text, a .prj file, or
        local.
    column
        Column names. NAME=HEADER, for a header that is not recognised: id=VelName; vs=#3 by position;
        id=Line+Picket.
    unit
        Column units. NAME=UNIT, for a column whose header states none or the wrong one, such as vs=ft/s.
    sheet
        Sheets. The sheet to use where several could serve. Name more than one to join them.
    swap_xy
        X is the northing. Read x as north and y as east, as surveyors write them.
    encoding
        Text encoding. Such as cp1251 or koi8-r. Detected if not given.
    out
        Output. Where to write.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> smzgeo.check("sample_layers/khabarovsk/layers.csv", crs=28423, quiet=True).record["problems"]
    []
    """
    return run("check", locals())


@checking_keywords("spectrum")
def spectrum(
    result: FilePath,
    at: Sequence[float],
    *,
    code: FilePath | None = None,
    site_class: str | None = None,
    at_crs: Crs | None = None,
    long_period: float = 8.0,
    out: FilePath | None = None,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Design spectrum at a place, as `smzgeo spectrum`.

    Gives the adopted class, PGA and spectrum at a place on a finished map, with other curves for comparison.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    result
        Finished map. The folder that a map run wrote.
    at
        Place. X and Y in the map's coordinate system.
    code
        Building code. It gives the class, the PGA and the spectrum: a built-in one, or your own file. If none is
        named, sp14 serves an intensity, continuous an acceleration, and a finished map keeps its own.
    site_class
        Site class at best. A class of that code, such as III or D. No ground is counted as better than this.
    at_crs
        Coordinate system of the place. If it is not the map's: EPSG:4326 for longitude and latitude.
    long_period
        Long-period corner TL, s. Past this period the spectrum falls as 1/T².
    out
        Output. Where to write.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> wells = "sample_layers/khabarovsk/layers.csv"
    >>> maps = smzgeo.microzonate(wells, crs=28423, osr=8, out="maps", no_report=True, quiet=True)
    >>> spectrum = smzgeo.spectrum(maps.out, at=(maps.table["x"][0], maps.table["y"][0]), quiet=True)
    >>> list(spectrum.table)  # period in s, accelerations in g
    ['period', 'sa', 'sa_nehrp', 'sa_sp14', 'sa_adopted']
    """
    return run("spectrum", locals())


@checking_keywords("response")
def site_response(
    boreholes: Table,
    *,
    layers: Table | None = None,
    soils: Table | None = None,
    crs: Crs | None = None,
    column: Pairs | None = None,
    unit: Pairs | None = None,
    sheet: str | Sequence[str] = (),
    swap_xy: bool = False,
    encoding: str | None = None,
    skip_invalid: bool = False,
    osr: float | Table | None = None,
    osr_a: float | Table | None = None,
    osr_b: float | Table | None = None,
    osr_c: float | Table | None = None,
    return_period: float | None = None,
    pga: float | Table | None = None,
    ss: float | Table | None = None,
    s1: float | Table | None = None,
    hazard_field: str | None = None,
    hazard_unit: Literal["g", "m/s2", "cm/s2", "%g", "mm/s2"] | None = None,
    code: FilePath | None = None,
    site_class: str | None = None,
    method: Literal["rigidity", "impedance", "direct", "measured"] = "rigidity",
    conversion: Literal["sp14", "gusev"] = "sp14",
    linear: bool = False,
    depth: float = 30.0,
    min_depth: float = 10.0,
    reference_rigidity: float = 655.0,
    bedrock_rigidity: float = 2000.0,
    direct_factor: float = 3.3,
    pulse: float = 0.014,
    fa_intercept: float = 1.1,
    fa_slope: float = 0.34,
    fv_intercept: float = 1.75,
    fv_slope: float = 0.52,
    k_table: FilePath | None = None,
    importance: float = 1.0,
    two_thirds: bool = False,
    groundwater: bool = False,
    groundwater_k: float = 1.0,
    motion: FilePath | Sequence[FilePath] = (),
    synthetic: int = 0,
    solver: Literal["equivalent-linear", "nonlinear", "frequency-dependent"] = "frequency-dependent",
    masing: bool = False,
    scale_pga: float | None = None,
    motion_unit: Literal["g", "m/s2", "cm/s2", "%g", "mm/s2"] | None = None,
    time_step: float | None = None,
    within: bool = False,
    within_depth: float | None = None,
    at_depth: float | Sequence[float] = (),
    curves: FilePath | None = None,
    plasticity_index: float | None = None,
    strain_ratio: float = 0.65,
    max_iterations: int = 100,
    realisations: int = 0,
    vs_scatter: float = 0.15,
    duration: float | None = None,
    plots: int = 20,
    seed: int = 0,
    out: FilePath | None = None,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Site response to accelerograms, as `smzgeo response`.

    Runs linear, equivalent-linear or nonlinear analysis of every borehole under each record, given or synthetic:
    surface motion, 5 % response spectra and strain with depth.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    boreholes
        Boreholes. A table or point layer: one row a layer, or one row a borehole. Depths in m, Vs in m/s.
    layers
        Table of layers. Layers held apart from the boreholes, joined to them on id.
    soils
        Table of soils. Vs (m/s), density (t/m³) or moduli (MPa) for each soil code.
    crs
        Coordinate system of a table. For a table that has none: EPSG:28423, PROJ or WKT text, a .prj file, or
        local.
    column
        Column names. NAME=HEADER, for a header that is not recognised: id=VelName; vs=#3 by position;
        id=Line+Picket.
    unit
        Column units. NAME=UNIT, for a column whose header states none or the wrong one, such as vs=ft/s.
    sheet
        Sheets. The sheet to use where several could serve. Name more than one to join them.
    swap_xy
        X is the northing. Read x as north and y as east, as surveyors write them.
    encoding
        Text encoding. Such as cp1251 or koi8-r. Detected if not given.
    skip_invalid
        Skip invalid boreholes. Go on without the boreholes that have problems, and record which.
    osr
        OSR intensity. Regional intensity on average soil, in MSK-64 points.
    osr_a
        OSR map A. Intensity for 500 years, in points.
    osr_b
        OSR map B. Intensity for 1000 years, in points.
    osr_c
        OSR map C. Intensity for 5000 years, in points.
    return_period
        Return period, years. Read off a line through maps A, B and C. With other hazard it only labels the results.
    pga
        Rock PGA. Peak acceleration on rock, in g.
    ss
        Ss. Short-period spectral acceleration on rock, in g.
    s1
        S1. Spectral acceleration on rock at 1 s, in g.
    hazard_field
        Hazard field. The field or column that holds the hazard. For A, B and C, or Ss and S1, a comma-separated
        list.
    hazard_unit
        Unit of acceleration. The unit of PGA, Ss and S1; g if not given.
    code
        Building code. It gives the class, the PGA and the spectrum: a built-in one, or your own file. If none is
        named, sp14 serves an intensity, continuous an acceleration, and a finished map keeps its own.
    site_class
        Site class at best. A class of that code, such as III or D. No ground is counted as better than this.
    method
        Increment method. rigidity (Medvedev), impedance (Kurbatsky and Kosaurov), direct (Aleshin et al. 2025), or
        measured (from a delta_i_measured column).
    conversion
        Intensity to acceleration. Intensity 7 is 0.1 g (sp14) or 0.2 g (gusev).
    linear
        Linear soil. No reduction of Fa and Fv, and no softening under accelerograms.
    depth
        Averaging depth, m. The depth over which rigidity is averaged. Vs30 keeps 30 m.
    min_depth
        Least log depth, m. A log that stops in soil above this depth is left out of the maps.
    reference_rigidity
        Rigidity of average soil. The ground that OSR intensity refers to, in t/(m²·s).
    bedrock_rigidity
        Rigidity of bedrock. For the impedance method, in t/(m²·s).
    direct_factor
        Factor of the direct method. Points for a tenfold amplification: 3.3, or 2.5 as in SP 283.
    pulse
        Pulse duration, s. The sine cycle that gives the direct method's dynamic coefficient b.
    fa_intercept
        Fa intercept. The constant a in lg Fa = a − c·lg R.
    fa_slope
        Fa slope. The constant c in lg Fa = a − c·lg R.
    fv_intercept
        Fv intercept. The constant a in lg Fv = a − c·lg R.
    fv_slope
        Fv slope. The constant c in lg Fv = a − c·lg R.
    k_table
        Table of the reduction K. A CSV of coefficient (ka or kv), rigidity, acceleration (g) and k.
    importance
        Importance factor. Multiplies the accelerations, and nothing else.
    two_thirds
        US design factor 2/3. Multiply pga, sa_short and sa_1s by 2/3.
    groundwater
        Groundwater term. Add k·exp(−0.04·h²) to the rigidity increment. Not checked against RSN 65-87.
    groundwater_k
        Groundwater factor k. 1, 0.5 or 0, by the kind of soil.
    motion
        Accelerograms. Rock motions: PEER AT2, SHAKE, ESM, K-NET, SMC, CSMIP V2 or columns of text; or miniSEED, SAC
        or SAF with their unit. Where a hazard is given, they are scaled to the rock PGA.
    synthetic
        Synthetic accelerograms to make. Make this many records that match the rock spectrum of the hazard, and use
        them. Seven is usual.
    solver
        Solver. The default agrees best with recorded earthquakes. Under strong shaking the other two are too low.
    masing
        Masing's loops, as in NERA. The nonlinear solver without strength or reduced damping: for comparison with
        other programs.
    scale_pga
        Scale to PGA, g. Scale every record to this peak acceleration.
    motion_unit
        Unit of the records. For files that state none; g if not given.
    time_step
        Time step, s. For files that state none.
    within
        Records are from depth. The motion is inside the top of the half-space, not on its outcrop.
    within_depth
        Depth of the sensor, m. The records are the motion within the ground at this depth. The log is used down to
        it.
    at_depth
        Also at these depths, m. Give the motion within the ground at a depth, such as a foundation's.
    curves
        Soil curves. A CSV of curves, quantity (modulus_ratio or damping_percent), strain_percent and value.
    plasticity_index
        Plasticity index, %. For Darendeli's curves, in layers that state none. Without it, the soil's name decides.
    strain_ratio
        Strain ratio. Effective strain as a fraction of the peak strain.
    max_iterations
        Most iterations. A borehole that has not converged by then is flagged.
    realisations
        Realisations of Vs. Also solve each log this many times with its Vs varied, for the median and 16th and 84th
        percentiles.
    vs_scatter
        Scatter of Vs. The standard deviation of ln Vs in the realisations.
    duration
        Duration of shaking, s. Apply Gusev's duration correction to the surface spectra.
    plots
        Boreholes to plot. How many get a plot of their own, the most strongly shaken first; 0 for no plots.
    seed
        Random seed. The same seed gives the same result.
    out
        Output. Where to write.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> wells = "sample_layers/khabarovsk/layers.csv"
    >>> result = smzgeo.site_response(wells, osr=7, synthetic=1, plots=0, out="response", quiet=True)
    >>> result.table["id"][0], round(result.table["pga_input"][0], 2)  # in g, on rock
    ('103', 0.05)
    """
    return run("response", locals())


@checking_keywords("synthesize")
def synthesize(
    result: FilePath | None = None,
    *,
    osr: float | Table | None = None,
    osr_a: float | Table | None = None,
    osr_b: float | Table | None = None,
    osr_c: float | Table | None = None,
    return_period: float | None = None,
    pga: float | Table | None = None,
    ss: float | Table | None = None,
    s1: float | Table | None = None,
    hazard_field: str | None = None,
    hazard_unit: Literal["g", "m/s2", "cm/s2", "%g", "mm/s2"] | None = None,
    code: FilePath | None = None,
    site_class: str | None = None,
    conversion: Literal["sp14", "gusev"] = "sp14",
    duration: float = 25.0,
    at: Sequence[float] | None = None,
    at_crs: Crs | None = None,
    long_period: float = 8.0,
    spectrum: FilePath | None = None,
    count: int = 7,
    three_components: bool = False,
    seed: int = 0,
    out: FilePath | None = None,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Synthetic accelerograms, as `smzgeo synthesize`.

    Makes a seeded set of accelerograms that match a spectrum: the one adopted at a place on a finished map, that of
    the rock hazard, or a table's.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    result
        Finished map. The folder that a map run wrote.
    osr
        OSR intensity. Regional intensity on average soil, in MSK-64 points.
    osr_a
        OSR map A. Intensity for 500 years, in points.
    osr_b
        OSR map B. Intensity for 1000 years, in points.
    osr_c
        OSR map C. Intensity for 5000 years, in points.
    return_period
        Return period, years. Read off a line through maps A, B and C. With other hazard it only labels the results.
    pga
        Rock PGA. Peak acceleration on rock, in g.
    ss
        Ss. Short-period spectral acceleration on rock, in g.
    s1
        S1. Spectral acceleration on rock at 1 s, in g.
    hazard_field
        Hazard field. The field or column that holds the hazard. For A, B and C, or Ss and S1, a comma-separated
        list.
    hazard_unit
        Unit of acceleration. The unit of PGA, Ss and S1; g if not given.
    code
        Building code. It gives the class, the PGA and the spectrum: a built-in one, or your own file. If none is
        named, sp14 serves an intensity, continuous an acceleration, and a finished map keeps its own.
    site_class
        Site class at best. A class of that code, such as III or D. No ground is counted as better than this.
    conversion
        Intensity to acceleration. Intensity 7 is 0.1 g (sp14) or 0.2 g (gusev).
    duration
        Length of a record, s. The strong part is two fifths of it.
    at
        Place. X and Y in the map's coordinate system.
    at_crs
        Coordinate system of the place. If it is not the map's: EPSG:4326 for longitude and latitude.
    long_period
        Long-period corner TL, s. Past this period the spectrum falls as 1/T².
    spectrum
        Target spectrum. A table of period (s) and sa (g, at 5 % damping), to match in place of a hazard or a map.
    count
        Number of records. How many to make.
    three_components
        Three components. Make each record a set of two horizontal components and a vertical one.
    seed
        Random seed. The same seed gives the same result.
    out
        Output. Where to write.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> made = smzgeo.synthesize(pga=0.2, count=2, seed=1, out="records", quiet=True)
    >>> all(made.table["met"])  # every rule of acceptance, as in fit.csv
    True
    >>> made.files["accelerograms/synthetic-1.AT2"].exists()
    True
    """
    return run("synthesize", locals())


@checking_keywords("hv")
def hv(
    records: FilePath | Sequence[FilePath],
    *,
    stations: Table | None = None,
    band: Sequence[float] | None = None,
    window: float | None = None,
    all_windows: bool = False,
    horizontal: Literal["geometric", "quadratic"] = "geometric",
    components: Literal["ZNE", "ZEN", "NEZ", "ENZ", "NZE", "EZN"] | None = None,
    crs: Crs | None = None,
    swap_xy: bool = False,
    time_step: float | None = None,
    plots: int = 200,
    out: FilePath | None = None,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """H/V of microtremors, as `smzgeo hv`.

    Gives each station's resonant frequency f0 from three-component records of ambient noise, with the SESAME
    verdicts on it.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    records
        Records. Files or folders of three-component records: miniSEED, SAC, SAF or three-column text.
    stations
        Positions of the stations. A table or point layer with each station's id, or the name of its file.
    band
        Band of frequencies, Hz. Where to seek the peak; 0.2 to 20 if not given.
    window
        Window, s. The length of a window of noise. If not given, 60 s, or ten cycles of the band's lowest
        frequency.
    all_windows
        Keep every window. Do not drop the windows whose own peak is an outlier.
    horizontal
        Mean of the horizontals. geometric is √(N·E); quadratic is √((N² + E²)/2), as in Geopsy.
    components
        Order of the components. For columns of text without titles, and for channels numbered 1, 2, 3. Z is the
        vertical.
    crs
        Coordinate system of a table. For a table that has none: EPSG:28423, PROJ or WKT text, a .prj file, or
        local.
    swap_xy
        X is the northing. Read x as north and y as east, as surveyors write them.
    time_step
        Time step, s. For files that state none.
    plots
        Stations to plot. How many get a plot of their own; 0 for no plots.
    out
        Output. Where to write.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> records, places = "sample_layers/microtremor/noise", "sample_layers/microtremor/stations.csv"
    >>> table = smzgeo.hv(records, stations=places, crs=32648, out="hv", plots=0, quiet=True).table
    >>> table["id"][2], round(float(table["f0"][2]), 1), table["clear"][2]  # f0 in Hz
    ('P3', 2.6, True)
    """
    return run("hv", locals())


@checking_keywords("ratio")
def ratio(
    records: Table,
    *,
    stations: Table | None = None,
    reference: str | None = None,
    source: Literal["earthquake", "noise"] = "earthquake",
    reference_ground: Literal["rock", "average"] | None = None,
    increment_factor: float | None = None,
    window: float | None = None,
    components: Literal["ZNE", "ZEN", "NEZ", "ENZ", "NZE", "EZN"] | None = None,
    crs: Crs | None = None,
    swap_xy: bool = False,
    motion_unit: Literal["g", "m/s2", "cm/s2", "%g", "mm/s2"] | None = None,
    time_step: float | None = None,
    plots: int = 200,
    out: FilePath | None = None,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Increments from records, as `smzgeo ratio`.

    Gives each station's spectral increment and ΔI against a reference station, from earthquakes or simultaneous
    noise.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    records
        Table of records. A table of id, event and file, with one row a file. It may also have x, y and gain.
    stations
        Positions of the stations. A table or point layer with each station's id, or the name of its file.
    reference
        Reference station. The id of the station to compare with.
    source
        What was recorded. Earthquakes are compared by their response spectra, and noise by its Fourier spectra.
    reference_ground
        Ground of the reference station. Rock, if not given. The increment over average soil is then a point less
        than that measured.
    increment_factor
        Points for a tenfold ratio. k in ΔI = k·lg(ratio). If not given, 3.3 for earthquakes and 2 for noise.
    window
        Window, s. The length of a window of noise. If not given, 60 s, or ten cycles of the band's lowest
        frequency.
    components
        Order of the components. For columns of text without titles, and for channels numbered 1, 2, 3. Z is the
        vertical.
    crs
        Coordinate system of a table. For a table that has none: EPSG:28423, PROJ or WKT text, a .prj file, or
        local.
    swap_xy
        X is the northing. Read x as north and y as east, as surveyors write them.
    motion_unit
        Unit of the records. For files that state none; g if not given.
    time_step
        Time step, s. For files that state none.
    plots
        Stations to plot. How many get a plot of their own; 0 for no plots.
    out
        Output. Where to write.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> events = "sample_layers/microtremor/earthquakes.csv"
    >>> table = smzgeo.ratio(events, reference="ROCK", crs=32648, out="ratio", plots=0, quiet=True).table
    >>> table["id"][3], round(float(table["delta_i_measured"][3]), 1)  # points over average soil
    ('P3', 0.1)
    """
    return run("ratio", locals())


@checking_keywords("demo")
def demo(
    out: FilePath | None = None,
    *,
    example: Literal["town", "site"] = "town",
    no_report: bool = False,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Demo, as `smzgeo demo`.

    Maps a bundled example from start to finish: a synthetic town, or a single site. It needs no input.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    out
        Output. Where to write.
    example
        Example. A synthetic town with every kind of evidence, or a single site of 14 real logs.
    no_report
        Skip the planners' files. Write no zones, styles, project, report or map sheet.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> smzgeo.demo("town", no_report=True, quiet=True).files["intensity.tif"].exists()
    True
    """
    return run("demo", locals())


@checking_keywords("template")
def template(
    out: FilePath,
    *,
    lang: Literal["en", "ru"] = "en",
    overwrite: bool = False,
    quiet: bool = False,
) -> Result:
    """Blank workbook, as `smzgeo template`.

    Writes a blank workbook with sheets for boreholes, layers and soils.
    Raises `InputError` for anything the caller can mend, and then writes nothing.

    Parameters
    ----------
    out
        Output. Where to write.
    lang
        Language of the results. English (en) or Russian (ru).
    overwrite
        Replace an earlier result. Only files that smzgeo wrote are replaced. One that you have changed is kept
        under another name.
    quiet
        Quiet. Print nothing but errors.

    Examples
    --------
    >>> import smzgeo
    >>> smzgeo.template("wells.xlsx", lang="ru").out.name
    'wells.xlsx'
    """
    return run("template", locals())
