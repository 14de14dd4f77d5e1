"""How a log was read, and what it lacks."""

from ...language import Text

FLAGS = {
    "density_assumed": Text("density estimated from Vs"),
    "vs_from_modulus": Text("Vs estimated from the deformation modulus"),
    "vs_from_strength": Text("Vs estimated from compressive strength"),
    "from_readings": Text("layers built from readings at depths"),
    "top_extended": Text("the first reading or layer was extended up to the surface"),
    "doubtful_log": Text("the log looks mistyped, and was used as it stands"),
    "vs_from_spt": Text("Vs estimated from SPT blow counts"),
    "vs_from_cpt": Text("Vs estimated from a cone penetration test"),
    "spt_out_of_range": Text("an SPT refusal, or a blow count outside 1 to 50, was taken at that limit"),
    "closed_by_refusals": Text(
        "SPT refusals close the hole; hard ground of 550 m/s was assumed from the first one down"
    ),
    "cpt_water_assumed": Text("the cone test has no water depth, so water was taken at the surface"),
    "sounding_gap": Text("a long stretch of the sounding has no readings, and was bridged"),
    "local_factor": Text("the estimated Vs was scaled to the survey's measured logs"),
}
