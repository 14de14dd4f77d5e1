"""What a map says of itself, in run.json and in a line of words."""

from __future__ import annotations

from typing import Any

from ..language import Text
from ..sites.methods.base import RIGIDITY
from .block_pass import BlockPass
from .surfaces import Surfaces


def for_record(cells: BlockPass) -> dict[str, Any]:
    grid = cells.grid
    models = {name: surface.describe() for name, surface in cells.surfaces.fitted.items()}
    return {
        "grid": {
            "extent": grid.bounds,
            "resolution": grid.resolution,
            "width": grid.width,
            "height": grid.height,
            "max_distance": cells.coverage.max_distance,
        },
        "validation": {name: model.pop("validation") for name, model in models.items()},
        "models": models,
        "maps": {name: cells.statistics[name].summary() for name in cells.rasters},
        "areas_m2": cells.areas,
    }


def score_in_words(surfaces: Surfaces) -> Text:
    if surfaces.method.quantities == (RIGIDITY,):
        scored, scores = "lg R", surfaces.leading.validation
    else:
        scored, scores = "ΔI", surfaces.in_points
    if not scores:
        return Text("The map could not be scored.")
    return Text(
        "Leave-one-out error in {of}: {own:.3f}, against {mean:.3f} for the plain mean.",
        of=scored,
        own=scores.rmse,
        mean=scores.rmse_of_mean,
    )
