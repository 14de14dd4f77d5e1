"""The analysis of strong motion."""

from ...language import Text

FLAGS = {
    "curves_assumed": Text("soil curves or damping are not given; the defaults were used"),
    "duration_corrected": Text(
        "the surface spectra include the duration correction, so they do not start from the surface PGA"
    ),
    "still_ringing": Text(
        "under {--within} the column rings past the end of the analysis; its spectrum near resonance is unreliable"
    ),
    "not_converged": Text("the strong-motion iteration did not converge; the result is unreliable"),
    "strain_too_large": Text(
        "strain passes 1 %, more than the equivalent-linear method can carry; the result is unreliable"
    ),
}
UNRELIABLE = {"not_converged", "strain_too_large"}
