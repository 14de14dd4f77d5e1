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
    "duration_corrected": Text(
        "the surface spectra include the duration correction, so they do not start from the surface PGA"
    ),
    "still_ringing": Text(
        "under {--within} the column rings past the end of the analysis; its spectrum near resonance is unreliable"
    ),
    "not_converged": Text("the strong-motion iteration did not converge; the result is unreliable"),
    "strain_too_large": Text(
        "strain passes 1 %, more than the equivalent-linear method can carry; the result is unreliable, so use "
        "{--solver:nonlinear}"
    ),
    "near_strength": Text(
        "a layer is strained near to the strength that its curves imply; in soft soil that is too low, so the surface "
        "motion may be understated"
    ),
    "soil_fails": Text("strain passes 10 %: in the model the soil slides, and the result is unreliable"),
    "strain_past_curves": Text("strain passes the last point of a layer's curves, which were extended"),
    "realisations_unreliable": Text(
        "over a sixth of the realisations are strained past the solver's limit or did not converge, so the "
        "percentiles are unreliable"
    ),
}
UNRELIABLE = {"not_converged", "strain_too_large", "soil_fails"}
