"""How a log was read, and what it lacks."""

from ...language import Text

FLAGS = {
    "density_assumed": Text("density estimated from Vs"),
    "vs_from_modulus": Text("Vs estimated from the deformation modulus"),
    "vs_from_strength": Text("Vs estimated from compressive strength"),
    "from_readings": Text("layers built from Vs readings at depths"),
    "top_extended": Text("the first reading was extended up to the surface"),
}
