"""Small tables with fixed English headers: the user's soil curves and nonlinear reduction."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..errors import InputError
from ..feedback import Feedback
from ..formats.tables import cells
from ..formats.tables.files import read_bytes, read_spreadsheet
from ..formats.tables.sheet import Sheet
from ..language import Text
from .headers import quantity_named


def _refuse_xls(path: Path) -> list[Sheet]:
    raise InputError(f"{path.name}: save this table as CSV or xlsx.")


def _entries(path: Path, labels: Sequence[str], numbers: Sequence[str]) -> Iterator[tuple[str, list[str], list[float]]]:
    """Each row's place in the file, its labels and its numbers."""
    wanted = [*labels, *numbers]
    positions: list[int] = []
    width = 0
    read_bytes(path, 10_000_000, count=0)
    for row in (
        row for sheet in read_spreadsheet(path, None, _refuse_xls, lambda: None, quantity_named) for row in sheet.rows
    ):
        names = [cells.text(cell).casefold() for cell in row.cells]
        place = f"{path.name}, row {row.number}"
        if set(wanted) <= set(names):
            positions, width = [names.index(name) for name in wanted], len(names)
        elif positions and not names[0].startswith("#"):
            if len(names) > width:
                raise InputError(f"{place}: {len(names)} cells under {width} headers (an unquoted decimal comma?).")
            values = []
            for name, position in zip(numbers, positions[len(labels) :]):
                value = cells.number(row.at(position))
                if value is None or not 0 <= value < math.inf:
                    raise InputError(f"{place}: {name} “{cells.text(row.at(position))}” is not a number of 0 or more.")
                values.append(value)
            yield place, [cells.text(row.at(at)).casefold() for at in positions[: len(labels)]], values
    if not positions:
        raise InputError(f"{path.name}: needs the columns {', '.join(wanted)}.")


def read_curves(path: Path, feedback: Feedback) -> dict[str, list[list[tuple[float, float]]]]:
    """By name, the (strain, value) points of modulus ratio and of damping, all as fractions."""
    greatest = {"modulus_ratio": 1.0, "damping_percent": 45.0}
    found: dict[str, dict[str, dict[float, float]]] = {}
    for place, (name, quantity), (strain, value) in _entries(path, ["curves", "quantity"], ["strain_percent", "value"]):
        if quantity not in greatest or not name:
            raise InputError(f"{place}: needs a name, and a quantity of modulus_ratio or damping_percent.")
        points = found.setdefault(name, {key: {} for key in greatest})[quantity]
        if not strain or strain / 100 in points:
            raise InputError(f"{place}: the strain is zero or repeated.")
        if value > greatest[quantity] or (not value and quantity == "modulus_ratio"):
            raise InputError(f"{place}: {quantity} {value:g} is not physical (up to {greatest[quantity]:g}).")
        points[strain / 100] = value if quantity == "modulus_ratio" else value / 100
    for name, quantities in found.items():
        if not all(quantities.values()):
            raise InputError(f"{path.name}: curves “{name}” need both modulus_ratio and damping_percent.")
        # No soil has lost half its stiffness by 0.003 %, or damps less than 0.5 % at every strain.
        softens_early = any(strain <= 3e-5 and ratio < 0.5 for strain, ratio in quantities["modulus_ratio"].items())
        if softens_early or 0 < max(quantities["damping_percent"].values()) < 0.005:
            feedback.warn(
                Text(
                    "{file}: curves “{name}” look like fractions, but strain and damping were read as per cent."
                ).format(file=path.name, name=name)
            )
    return {name: [sorted(points.items()) for points in both.values()] for name, both in found.items()}


def read_reduction(path: Path) -> dict[str, tuple[list[float], list[float], list[list[float]]]]:
    """For `ka` and `kv`: rigidities, accelerations, and K at each pair."""
    found: dict[str, dict[tuple[float, float], float]] = {"ka": {}, "kv": {}}
    for place, (name,), (rigidity, acceleration, k) in _entries(
        path, ["coefficient"], ["rigidity", "acceleration", "k"]
    ):
        if name not in found or rigidity < 15 or not 0 < k <= 2 or acceleration > 5:
            raise InputError(
                f"{place}: needs ka or kv, a rigidity of 15 or more, an acceleration in g, and k from 0 to 2."
            )
        if found[name].setdefault((rigidity, acceleration), k) != k:
            raise InputError(f"{place}: a second value of {name} for the same rigidity and acceleration.")
    grids = {}
    for name, values in found.items():
        rigidities, accelerations = (sorted({pair[axis] for pair in values}) for axis in (0, 1))
        if not values or len(values) != len(rigidities) * len(accelerations):
            raise InputError(f"{path.name}: {name} needs a value for every pair of its rigidities and accelerations.")
        grids[name] = rigidities, accelerations, [[values[r, a] for a in accelerations] for r in rigidities]
    return grids
