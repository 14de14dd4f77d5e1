"""A borehole's place, and the hazard there."""

from ...language import Text

FLAGS = {
    "no_hazard": Text("the hazard map has no value here"),
    "period_extrapolated": Text("the return period lies outside those of the maps given"),
    "far_from_others": Text("it lies far from all the other boreholes"),
}
