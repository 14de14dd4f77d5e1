"""What a borehole's soil gives, and where the formulas stop holding."""

from ...language import Text

FLAGS = {
    "vs30_from_rigidity": Text("Vs30 estimated from the given rigidity"),
    "short_log": Text("the log stops above 30 m or the averaging depth; its last layer was extended"),
    "too_shallow": Text("the log stops in soil above the least depth; left out of the maps and the envelope"),
    "rock_assumed": Text(
        "rock of 800 m/s and 2.5 t/m³ was assumed under the soil, since the log ends above the reference rock or that "
        "lies deeper than the 40 m of the design column"
    ),
    "no_log": Text("no layers are logged, so it has no resonance, direct increment or site response"),
    "depth_30_only": Text("rigidity comes from Vs30, not from the averaging depth asked for"),
    "no_resonance": Text("the column has no resonance, as on rock"),
    "rigidity_out_of_range": Text("rigidity is outside 150 to 4080, for which Fa and Fv were fitted"),
    "increment_out_of_range": Text(
        "the rigidity increment reaches a whole point, past which that method does not hold"
    ),
    "ground_failure": Text(
        "soft soil under strong shaking: the ground itself may fail, which no coefficient here covers"
    ),
    "past_the_scale": Text("the intensity passes the scale's 12 points"),
    "no_water_depth": Text("no water depth is given; taken as dry"),
    "f0_upper_bound": Text("the log stops in soil, so f0 over the assumed rock is an upper bound"),
    "outlier": Text("the value is far from what the other boreholes predict; it is kept"),
}
