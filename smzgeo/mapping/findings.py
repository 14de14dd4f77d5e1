"""What a map says of itself, in run.json and in a line of words."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..language import Text
from ..sites.methods.base import RIGIDITY
from .block_pass import BlockPass
from .surfaces import Surfaces


def _storable(value: Any) -> Any:
    if isinstance(value, Text):
        return str(value)
    return None if value != value else value  # JSON has no NaN


def stored_rows(rows: Iterable[Any]) -> list[dict[str, Any]]:
    return [{name: _storable(value) for name, value in row._asdict().items()} for row in rows]


def for_record(cells: BlockPass) -> dict[str, Any]:
    grid, surfaces = cells.grid, cells.surfaces
    models = {name: surface.describe() for name, surface in surfaces.fitted.items()}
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
        "units": [{**row, "boreholes": len(row["boreholes"])} for row in stored_rows(cells.units)],
        "evidence": stored_rows(surfaces.evidence_rows),
        "outliers": stored_rows(surfaces.outliers),
    }


def score_in_words(surfaces: Surfaces) -> Text:
    scored: str | Text
    if not surfaces.has_intensity:
        quantity, scores = surfaces.leading_quantity, surfaces.leading.validation
        scored = f"lg {quantity.name}" if quantity.logarithmic else quantity.title
    elif surfaces.method.quantities == (RIGIDITY,):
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
