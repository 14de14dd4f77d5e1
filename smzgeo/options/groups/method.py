"""How soil and hazard become intensity and acceleration."""

from __future__ import annotations

from dataclasses import dataclass

from ...language import Text
from ..option import group

_option = group(Text("Method"), "map points response")

# Each is a module of the same name in sites/methods.
METHODS = {
    "rigidity": Text("seismic rigidity (Medvedev)"),
    "impedance": Text("impedance (Kurbatsky and Kosaurov)"),
    "direct": Text("direct problem (Aleshin et al. 2025)"),
    "measured": Text("measured from records"),
}


@dataclass(frozen=True)
class MethodOptions:
    method: str = _option(
        "choice",
        "rigidity",
        Text("Increment method"),
        Text(
            "rigidity (Medvedev), impedance (Kurbatsky and Kosaurov), direct (Aleshin et al. 2025), or measured "
            "(from a delta_i_measured column)."
        ),
        choices=METHODS,
    )
    conversion: str = _option(
        "choice",
        "sp14",
        Text("Intensity to acceleration"),
        Text("Intensity 7 is 0.1 g (sp14) or 0.2 g (gusev)."),
        commands="map points response synthesize",
        choices={"sp14": Text("SP 14: intensity 7 is 0.1 g"), "gusev": Text("Gusev: intensity 7 is 0.2 g")},
    )
    linear: bool = _option(
        "flag",
        False,
        Text("Linear soil"),
        Text("No reduction of Fa and Fv, and no softening under accelerograms."),
    )
    depth: float = _option(
        "number",
        30.0,
        Text("Averaging depth, m"),
        Text("The depth over which rigidity is averaged. Vs30 keeps 30 m."),
        bounds=(1, 500),
    )
    min_depth: float = _option(
        "number",
        10.0,
        Text("Least log depth, m"),
        Text("A log that stops in soil above this depth is left out of the maps."),
        bounds=(0, 500),
    )
    reference_rigidity: float = _option(
        "number",
        655.0,
        Text("Rigidity of average soil"),
        Text("The ground that OSR intensity refers to, in t/(m²·s)."),
        bounds=(50, 10000),
    )
    bedrock_rigidity: float = _option(
        "number",
        2000.0,
        Text("Rigidity of bedrock"),
        Text("For the impedance method, in t/(m²·s)."),
        bounds=(100, 20000),
    )
    direct_factor: float = _option(
        "number",
        3.3,
        Text("Factor of the direct method"),
        Text("Points for a tenfold amplification: 3.3, or 2.5 as in SP 283."),
        bounds=(1, 5),
    )
    pulse: float = _option(
        "number",
        0.014,
        Text("Pulse duration, s"),
        Text("The sine cycle that gives the direct method's dynamic coefficient b."),
        bounds=(0.005, 0.5),
    )
    fa_intercept: float = _option(
        "number", 1.1, Text("Fa intercept"), Text("The constant a in lg Fa = a − c·lg R."), bounds=(-5, 5)
    )
    fa_slope: float = _option(
        "number", 0.34, Text("Fa slope"), Text("The constant c in lg Fa = a − c·lg R."), bounds=(0, 2)
    )
    fv_intercept: float = _option(
        "number", 1.75, Text("Fv intercept"), Text("The constant a in lg Fv = a − c·lg R."), bounds=(-5, 5)
    )
    fv_slope: float = _option(
        "number", 0.52, Text("Fv slope"), Text("The constant c in lg Fv = a − c·lg R."), bounds=(0, 2)
    )
    k_table: str | None = _option(
        "file",
        None,
        Text("Table of the reduction K"),
        Text("A CSV of coefficient (ka or kv), rigidity, acceleration (g) and k."),
    )
    importance: float = _option(
        "number",
        1.0,
        Text("Importance factor"),
        Text("Multiplies the accelerations, and nothing else."),
        bounds=(0.1, 5),
    )
    two_thirds: bool = _option(
        "flag", False, Text("US design factor 2/3"), Text("Multiply pga, sa_short and sa_1s by 2/3.")
    )
    groundwater: bool = _option(
        "flag",
        False,
        Text("Groundwater term"),
        Text("Add k·exp(−0.04·h²) to the rigidity increment. Not checked against RSN 65-87."),
    )
    groundwater_k: float = _option(
        "number", 1.0, Text("Groundwater factor k"), Text("1, 0.5 or 0, by the kind of soil."), bounds=(0, 1)
    )
