"""The analysis of strong motion."""

from ...language import Text

FLAGS = {
    "curves_assumed": Text("soil curves or damping are not given; the defaults were used"),
    "linear_by_damping": Text(
        "layers that state a damping and no curves were kept linear, so they do not soften; to let them, name "
        "their curves, such as darendeli"
    ),
    "damping_shifted": Text("a layer's damping was taken as its small-strain value, and its damping curve moved to it"),
    "plasticity_unused": Text("a layer's plasticity index or OCR was not used, since its curves are not darendeli"),
    "plasticity_from_name": Text("a layer has no plasticity index, so one was taken from the name of its soil"),
    "plasticity_assumed": Text(
        "a layer has no plasticity index, and none was taken from its name, so it is 0, which understates the motion "
        "of clay"
    ),
    "strength_assumed": Text("a layer has no undrained strength or friction angle, so an angle of 30° was assumed"),
    "cohesion_assumed": Text("a layer has a friction angle and no cohesion, which was taken as 0"),
    "strength_unused": Text(
        "a layer's strength was not used: its curves are not darendeli, or the solver takes curves as published"
    ),
    "peat": Text("a layer is peat or peaty, which the default curves do not describe; give it curves of its own"),
    "duration_corrected": Text(
        "the surface spectra include the duration correction, so they do not start from the surface PGA"
    ),
    "still_ringing": Text(
        "over a sensor, the column rings past the end of the analysis; its spectrum near resonance is unreliable"
    ),
    "not_converged": Text("the strong-motion iteration did not converge; the result is unreliable"),
    "strain_biases_low": Text(
        "strain passes 0.1 %, where recorded peak accelerations are about 2.5 times what the equivalent-linear solver "
        "gives; use {--solver:frequency-dependent}"
    ),
    "strain_too_large": Text("strain passes 1 %, where the soil may fail; the result is unreliable"),
    "near_strength": Text(
        "a layer is strained near to its strength, which caps the surface motion; recorded motion is often higher"
    ),
    "soil_fails": Text("strain passes 10 %: in the model the soil slides, and the result is unreliable"),
    "strain_past_curves": Text("strain passes the last point of a layer's curves, which were extended"),
    "realisations_unreliable": Text(
        "over a sixth of the realisations are strained past the solver's limit or did not converge, so the "
        "percentiles are unreliable"
    ),
}
UNRELIABLE = {"not_converged", "strain_too_large", "soil_fails"}
