"""run.json: what a run was given and what it found."""

from __future__ import annotations

import datetime
import json
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..geo.sources import Sources, label
from ..options.declared import Options, options_of
from ..version import __version__

RECORD = "run.json"
FORMAT_VERSION = 1


def _storable(value: Any) -> Any:
    if isinstance(value, (tuple, list)):
        return [_storable(each) for each in value]
    if hasattr(value, "to_wkt") and not hasattr(value, "columns"):
        return value.to_wkt()
    if value is None or isinstance(value, (str, int, float, dict)):
        return value
    return value.item() if getattr(value, "ndim", None) == 0 else label(value)


def stored_options(command: str, options: Options) -> dict[str, Any]:
    return {option.name: _storable(getattr(options, option.name)) for option in options_of(command)}


def new_record(command: str, options: Options, sources: Sources, findings: dict[str, Any]) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "tool": "smzgeo",
        "version": __version__,
        "command": command,
        "created": datetime.datetime.now(datetime.timezone.utc).isoformat(timespec="seconds"),
        "options": stored_options(command, options),
        "inputs": sources.inputs,
        **findings,
        **sources.stamp,
        "warnings": [warning.get(options.lang) for warning in sources.feedback.warnings],
    }


def read_record(folder: Path) -> dict[str, Any]:
    path = folder / RECORD
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
    except OSError:
        raise InputError(f"{folder}: holds no finished result (there is no {RECORD}).") from None
    except ValueError:
        record = None
    if not isinstance(record, dict) or record.get("tool") != "smzgeo" or not isinstance(record.get("files"), list):
        raise InputError(f"{path}: is damaged, or was not written by smzgeo.")
    if record.get("format_version") not in range(1, FORMAT_VERSION + 1):
        raise InputError(f"{path}: was written by a newer smzgeo ({record.get('version')}). Upgrade to open it.")
    return record
