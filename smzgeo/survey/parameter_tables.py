"""Small tables with fixed English headers: the user's soil curves and nonlinear reduction."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..feedback import Feedback
from ..formats.tables import cells
from ..formats.tables.files import read_bytes, read_sheets
from ..formats.tables.sheet import Row
from ..language import Text
from .headers import quantity_named

_MOST_BYTES = 10_000_000
_COMMENT = re.compile(r"#(?!([A-ZА-Я/0]+[!?]|N/A|Н/Д|#+)$)")  # but not a spreadsheet's error, such as #DIV/0!
_GREATEST = {"modulus_ratio": 1.0, "damping_percent": 45.0}
# Even gravel near the surface keeps half its stiffness to about 0.01 %, and every soil damps 0.5 % at some strain.
_LEAST_REFERENCE_STRAIN = 1e-4
_LEAST_PEAK_DAMPING = 0.005

Points = list[tuple[float, float]]  # (strain, value), both as fractions


class CurvePoints(NamedTuple):
    modulus_ratio: Points
    damping: Points


class ReductionGrid(NamedTuple):
    rigidities: list[float]
    accelerations: list[float]
    k: list[list[float]]  # by rigidity, then by acceleration


class _Entry(NamedTuple):
    place: Text
    labels: list[str]
    numbers: list[float]


def small_table(path: Path, feedback: Feedback) -> list[Row]:
    """The rows of all its sheets, less those that are blank or start with #."""
    read_bytes(path, _MOST_BYTES, count=0)
    sheets = read_sheets(path, None, feedback, quantity_named)
    for caution in (caution for sheet in sheets for caution in sheet.cautions):
        feedback.warn(caution)
    rows = (row for sheet in sheets for row in sheet.rows if not all(map(cells.is_blank, row.cells)))
    kept: list[Row] = []
    last_comment = None
    for row in rows:
        if _COMMENT.match(cells.text(row.at(0))):
            last_comment = row
            continue
        # Over bare numbers, a comment as wide as they are is their header, as numpy writes one.
        is_bare = not kept and all(cells.number(cell) is not None for cell in row.cells)
        if is_bare and last_comment and len(last_comment.cells) == len(row.cells) > 1:
            kept.append(Row(last_comment.number, [str(last_comment.cells[0]).lstrip("# "), *last_comment.cells[1:]]))
        kept.append(row)
    return kept


def place_of(path: Path, row: Row) -> Text:
    return Text("{file}, row {row}", file=path.name, row=row.number)


def require_width(path: Path, row: Row, headers: int) -> None:
    if not all(map(cells.is_blank, row.cells[headers:])):
        message = Text("{place}: there are more cells than headers (an unquoted decimal comma?).")
        raise InputError(message.format(place=place_of(path, row)))


def number_in(path: Path, row: Row, position: int, name: str) -> float:
    value = cells.number(row.at(position))
    if value is None or not 0 <= value < math.inf:
        message = Text("{place}: {name} “{text}” is not a number of 0 or more.")
        raise InputError(message.format(place=place_of(path, row), name=name, text=cells.text(row.at(position))))
    return value


def _entries(path: Path, labels: Sequence[str], numbers: Sequence[str], feedback: Feedback) -> Iterator[_Entry]:
    header: list[str] = []
    for row in small_table(path, feedback):
        words = ["_".join(cells.text(cell).casefold().split()) for cell in row.cells]
        if {*labels, *numbers} <= set(words):
            header = words
        elif header:
            require_width(path, row, len(header))
            yield _Entry(
                place_of(path, row),
                [cells.text(row.at(header.index(name))).casefold() for name in labels],
                [number_in(path, row, header.index(name), name) for name in numbers],
            )
    if not header:
        raise InputError(
            Text("{file}: needs the columns {names}.", file=path.name, names=", ".join([*labels, *numbers]))
        )


def _look_like_fractions(curves: CurvePoints) -> bool:
    """Fractions typed where per cent are read make a soil soften a hundred times too soon, or hardly damp."""
    strain, ratio = min(curves.modulus_ratio, key=lambda point: abs(point[1] - 0.5))
    # A hyperbola through the point nearest to half the stiffness says at what strain half is reached.
    softens_early = ratio < 0.9 and strain * ratio / (1 - ratio) < _LEAST_REFERENCE_STRAIN
    last_strain, last_ratio = curves.modulus_ratio[-1]
    ends_early = last_strain <= _LEAST_REFERENCE_STRAIN and last_ratio < 0.8
    return softens_early or ends_early or 0 < max(damping for _, damping in curves.damping) < _LEAST_PEAK_DAMPING


def read_curves(path: Path, feedback: Feedback) -> dict[str, CurvePoints]:
    found: dict[str, dict[str, dict[float, float]]] = {}
    for place, (name, quantity), (percent, value) in _entries(
        path, ["curves", "quantity"], ["strain_percent", "value"], feedback
    ):
        if quantity not in _GREATEST or not name:
            message = Text("{place}: needs a name, and a quantity of modulus_ratio or damping_percent.")
            raise InputError(message.format(place=place))
        points = found.setdefault(name, {key: {} for key in _GREATEST})[quantity]
        if not percent or percent / 100 in points:
            raise InputError(Text("{place}: the strain is zero or repeated.", place=place))
        if value > _GREATEST[quantity] or (not value and quantity == "modulus_ratio"):
            message = Text("{place}: {quantity} {value:g} is not physical (up to {greatest:g}).")
            raise InputError(message.format(place=place, quantity=quantity, value=value, greatest=_GREATEST[quantity]))
        points[percent / 100] = value if quantity == "modulus_ratio" else value / 100
    if not found:
        raise InputError(Text("{file}: holds no curves.", file=path.name))

    curves = {name: CurvePoints(*(sorted(points.items()) for points in both.values())) for name, both in found.items()}
    for name, each in curves.items():
        if not (each.modulus_ratio and each.damping):
            message = Text("{file}: curves “{name}” need both modulus_ratio and damping_percent.")
            raise InputError(message.format(file=path.name, name=name))
        if _look_like_fractions(each):
            message = Text("{file}: curves “{name}” look like fractions, but strain and damping were read as per cent.")
            feedback.warn(message.format(file=path.name, name=name))
    return curves


def read_reduction(path: Path, feedback: Feedback | None = None) -> dict[str, ReductionGrid]:
    """For `ka` and `kv`."""
    found: dict[str, dict[tuple[float, float], float]] = {"ka": {}, "kv": {}}
    for place, (name,), (rigidity, acceleration, k) in _entries(
        path, ["coefficient"], ["rigidity", "acceleration", "k"], feedback or Feedback()
    ):
        if name not in found or rigidity < 15 or not 0 < k <= 2 or acceleration > 5:
            message = Text(
                "{place}: needs ka or kv, a rigidity of 15 or more, an acceleration in g, and k from 0 to 2."
            )
            raise InputError(message.format(place=place))
        if found[name].setdefault((rigidity, acceleration), k) != k:
            message = Text("{place}: a second value of {name} for the same rigidity and acceleration.")
            raise InputError(message.format(place=place, name=name))
    grids = {}
    for name, values in found.items():
        rigidities = sorted({rigidity for rigidity, _ in values})
        accelerations = sorted({acceleration for _, acceleration in values})
        if not values or len(values) != len(rigidities) * len(accelerations):
            message = Text("{file}: {name} needs a value for every pair of its rigidities and accelerations.")
            raise InputError(message.format(file=path.name, name=name))
        grids[name] = ReductionGrid(
            rigidities, accelerations, [[values[r, a] for a in accelerations] for r in rigidities]
        )
    return grids
