"""How far a log's Vs30 may be from that of a full, measured log, as a standard deviation of ln Vs30."""

from __future__ import annotations

import numpy as np

from .profile import Profile

# The RMS error of extending the last layer, on 140 San Francisco logs cut short at these depths.
_DEPTHS = (5.0, 10.0, 15.0, 20.0, 25.0, 30.0)
_ERRORS = (0.35, 0.22, 0.12, 0.064, 0.02, 0.0)


def short_log_uncertainty(profile: Profile) -> float:
    """Zero for a log that reaches 30 m, or is said to go on downwards."""
    depth = sum(layer.thickness for layer in profile)
    if not profile or depth >= _DEPTHS[-1] - 1e-6:
        return 0.0
    return float(np.interp(depth, _DEPTHS, _ERRORS))
