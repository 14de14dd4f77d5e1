"""Every output column's title and unit, declared once, for workbooks, reports and QGIS's field aliases."""

from __future__ import annotations

from typing import NamedTuple

from ..language import Text
from .maps import AMPLIFICATIONS, MAPS


class Column(NamedTuple):
    title: Text
    unit: Text | None = None
    digits: int | None = None  # shown after the point; None for text

    @property
    def heading(self) -> str:
        return f"{self.title}, {self.unit}" if self.unit else str(self.title)


_METRES, _HERTZ, _SECONDS, _G = Text("m"), Text("Hz"), Text("s"), Text("g")
_POINTS, _RIGIDITY = Text("points", context="unit in a heading"), Text("t/(m²·s)")

_OF_MAPS = {
    name: Column(each.title, None if each.unit.message in ("ratio", "probability") else each.unit, each.digits)
    for name, each in MAPS.items()
}

COLUMNS = {
    **_OF_MAPS,
    "id": Column(Text("Borehole")),
    "x": Column(Text("Easting"), _METRES, 1),
    "y": Column(Text("Northing"), _METRES, 1),
    "lon": Column(Text("Longitude"), Text("degrees"), 6),
    "lat": Column(Text("Latitude"), Text("degrees"), 6),
    "flags": Column(Text("Flags")),
    # A borehole's soil
    "depth": Column(Text("Logged depth"), _METRES, 1),
    "elevation": Column(Text("Collar elevation"), _METRES, 2),
    "water_depth": Column(Text("Depth to water"), _METRES, 1),
    "design_depth": Column(Text("Depth of the design column"), _METRES, 1),
    "design_rigidity": Column(Text("Rigidity of the column, R₁"), _RIGIDITY, 0),
    "base_rigidity": Column(Text("Rigidity of the rock, R₀"), _RIGIDITY, 0),
    "f_peak": Column(Text("Frequency of the highest resonance"), _HERTZ, 2),
    "f0_measured": Column(Text("Measured fundamental frequency"), _HERTZ, 2),
    "b": Column(Text("Dynamic coefficient b"), None, 2),
    "uncertainty": Column(Text("Standard deviation of ln Vs30"), None, 2),
    # Hazard and increments
    "osr_intensity": Column(Text("OSR intensity"), _POINTS, 2),
    "ss": Column(Text("Ss on rock"), _G, 3),
    "s1": Column(Text("S1 on rock"), _G, 3),
    "ka": Column(Text("Nonlinear reduction Ka"), None, 2),
    "kv": Column(Text("Nonlinear reduction Kv"), None, 2),
    "delta_i_rigidity": Column(Text("ΔI by rigidity"), _POINTS, 2),
    "delta_i_impedance": Column(Text("ΔI by impedance"), _POINTS, 2),
    "delta_i_direct": Column(Text("ΔI over rock, by the direct problem"), _POINTS, 2),
    "delta_i_measured": Column(Text("ΔI from records"), _POINTS, 2),
    # Zones and parcels
    "zone": Column(Text("Zone"), _POINTS),
    "intensity_min": Column(Text("Least intensity"), _POINTS, 2),
    "intensity_max": Column(Text("Greatest intensity"), _POINTS, 2),
    "intensity_mean": Column(Text("Mean intensity"), _POINTS, 2),
    "intensity_class": Column(Text("Intensity in whole points"), None, 0),
    "site_class": Column(MAPS["site_class"].title),
    "intensity_with_water": Column(Text("Intensity with the groundwater term"), _POINTS, 2),
    "sa_adopted": Column(Text("Adopted spectral acceleration"), _G, 3),
    "area_m2": Column(Text("Area"), Text("m²"), 0),
    "doubtful": Column(Text("Share that is doubtful"), None, 2),
    "covered": Column(Text("Share that is mapped"), None, 2),
    "p_other_class": Column(Text("Chance of another class"), None, 2),
    "gain_m2": Column(Text("Expected gain in rightly classed area"), Text("m²"), 0),
    "rank": Column(Text("Order of drilling"), None, 0),
    # Site response
    "motion": Column(Text("Accelerogram")),
    "period": Column(Text("Period"), _SECONDS, 3),
    "pga_input": Column(Text("PGA of the input"), _G, 3),
    "pga_surface": Column(Text("PGA at the surface"), _G, 3),
    "input_depth": Column(Text("Depth at which the motion was applied"), _METRES, 1),
    "pga_depth": Column(Text("PGA at depth"), _G, 3),
    "sa_depth": Column(Text("Spectral acceleration at depth"), _G, 3),
    "sa_band_low": Column(Text("Band of real earthquakes, from"), _G, 3),
    "sa_band_high": Column(Text("Band of real earthquakes, to"), _G, 3),
    "sa_input": Column(Text("Spectral acceleration of the input"), _G, 3),
    "sa_surface": Column(Text("Spectral acceleration at the surface"), _G, 3),
    "delta_lg_sa": Column(Text("Spectral increment Δlg RA"), None, 3),
    "dynamic_coefficient": Column(Text("Dynamic coefficient β"), None, 2),
    "max_strain": Column(Text("Peak shear strain"), None, 5),
    "modulus_ratio": Column(Text("Modulus ratio G/Gmax"), None, 2),
    "plasticity_index": Column(Text("Plasticity index, %"), None, 0),
    "strength": Column(Text("Shear strength, kPa"), None, 0),
    "damping": Column(Text("Damping ratio"), None, 3),
    "sa_mean": Column(Text("Mean spectral acceleration"), _G, 3),
    "sa_envelope": Column(Text("Envelope of spectral acceleration"), _G, 3),
    "sa_design": Column(Text("For comparison: continuous spectrum"), _G, 3),
    "beta_mean": Column(Text("Mean β"), None, 2),
    "beta_envelope": Column(Text("Envelope of β"), None, 2),
    "beta_design": Column(Text("For comparison: continuous β"), None, 2),
    "beta_sp14": Column(Text("For comparison: β after SP 14"), None, 2),
    "converged": Column(Text("Converged")),
    # Stations
    "a0": Column(Text("H/V amplitude A0"), None, 2),
    "sigma_ln": Column(Text("Standard deviation of ln f0"), None, 3),
    "windows": Column(Text("Windows used"), None, 0),
    "reliable": Column(Text("Reliable curve (SESAME)")),
    "clear": Column(Text("Clear peak (SESAME)")),
    "band": Column(Text("Band of periods"), _SECONDS),
    "ratio": Column(Text("Spectral ratio"), None, 2),
    "measure": Column(Text("Measure of the ratio")),
    "frequency": Column(Text("Frequency"), _HERTZ, 3),
    "hv": Column(Text("H/V"), None, 2),
    "delta_lg_sa_std": Column(Text("Scatter of Δlg RA between events"), None, 3),
    "event": Column(Text("Event")),
    "events": Column(Text("Events"), None, 0),
}
LOAD_COLUMNS = ("intensity_class", "site_class", "pga_adopted")
OWN_PGA = Column(Text("PGA by this borehole alone"), _G, 3)  # its place may have a greater one
INTENSITIES = (
    "intensity",
    "intensity_max",
    "intensity_mean",
    "intensity_with_water",
)  # never shown rounded into the next class

# Under varied Vs.
_PERCENTILES = {
    "median": Text("{title}, median"),
    "p16": Text("{title}, 16th percentile"),
    "p84": Text("{title}, 84th percentile"),
}
_VARIED = {"pga": "pga_surface", "sa": "sa_surface", **{name: name for name in AMPLIFICATIONS}}
COLUMNS.update(
    {
        f"{stem}_{suffix}": COLUMNS[name]._replace(title=title.format(title=COLUMNS[name].title))
        for stem, name in _VARIED.items()
        for suffix, title in _PERCENTILES.items()
    }
)
