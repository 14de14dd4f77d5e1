"""Reading TOML, which batch files and codes are written in."""

from __future__ import annotations

import sys
from typing import Any

from .errors import InputError
from .language import Text

if sys.version_info >= (3, 11):
    import tomllib
else:
    try:
        import tomli as tomllib
    except ImportError:  # inside QGIS
        from .bundled import tomli as tomllib  # type: ignore[no-redef]


def parsed_toml(text: str, file: object) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        advice = Text("Write Windows paths in 'single quotes'.") if "\\" in text else ""
        message = Text("{file}: not valid TOML: {cause}. {advice}", file=file, cause=error, advice=advice)
        raise InputError(message) from None
