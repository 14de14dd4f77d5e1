"""What both back ends say when GDAL or PROJ fails, so that they say it alike."""

from __future__ import annotations

from typing import Any

from ..errors import InputError
from ..language import Text
from .backend import Crs
from .names import label, readable


def damaged_raster(source: Any, cause: object) -> InputError:
    return InputError(Text("{name}: damaged raster: {cause}", name=label(source), cause=readable(str(cause))))


def unreadable_layer(source: Any, cause: object) -> InputError:
    message = Text("{name}: cannot be read as a GIS layer: {cause}")
    return InputError(message.format(name=label(source), cause=readable(str(cause))))


def no_such_layer(source: Any, names: list[str]) -> InputError:
    return InputError(
        Text("{name}: no such layer. The file holds: {names}.", name=label(source), names=", ".join(names))
    )


def no_transformation(source: Crs, target: Crs) -> InputError:
    return InputError(Text("There is no transformation from {source} to {target}.", source=source, target=target))
