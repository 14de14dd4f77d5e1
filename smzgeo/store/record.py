"""run.json: what a run was given and what it found."""

from __future__ import annotations

import datetime
import json
import os
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..geo.checksums import checksum
from ..geo.sources import Sources, label
from ..language import Text
from ..options.commands import COMMANDS
from ..options.declared import Options, options_of
from ..version import __version__

RECORD = "run.json"
FORMAT_VERSION = 1
BATCH_FINGERPRINT, BATCH_INPUTS = "batch_fingerprint", "batch_inputs"  # keys of a batch's runs alone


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


def _opened_files(command: str, out: Path, sources: Sources) -> dict[str, str]:
    """Each one's checksum, by its path from the result's folder, so that the two may be moved together."""
    folder = (out.parent if COMMANDS[command].formats else out).resolve()
    if len(sources.paths) == len(sources.inputs):  # every input was a file
        checksums = [each["sha256"] for each in sources.inputs]
    else:
        checksums = [checksum(path) for path in sources.paths]
    paths = [os.path.relpath(path, folder) if path.drive == folder.drive else path for path in sources.paths]
    return {Path(path).as_posix(): sha256 for path, sha256 in zip(paths, checksums)}


def new_record(command: str, options: Options, sources: Sources, findings: dict[str, Any]) -> dict[str, Any]:
    stamp = dict(sources.stamp)
    if BATCH_FINGERPRINT in stamp:
        stamp[BATCH_INPUTS] = _opened_files(command, Path(str(options.out)), sources)
    return {
        "format_version": FORMAT_VERSION,
        "tool": "smzgeo",
        "version": __version__,
        "command": command,
        "created": datetime.datetime.now(datetime.timezone.utc).isoformat(timespec="seconds"),
        "options": stored_options(command, options),
        "inputs": sources.inputs,
        **findings,
        **stamp,
        "warnings": [warning.get(options.lang) for warning in sources.feedback.warnings],
    }


def read_record(folder: Path) -> dict[str, Any]:
    path = folder / RECORD
    try:
        record = json.loads(path.read_text(encoding="utf-8"))
    except OSError:
        raise InputError(Text("{folder}: holds no finished result (there is no run.json).", folder=folder)) from None
    except ValueError:
        record = None
    if not isinstance(record, dict) or record.get("tool") != "smzgeo" or not isinstance(record.get("files"), list):
        raise InputError(Text("{path}: is damaged, or was not written by smzgeo.", path=path))
    if record.get("format_version") not in range(1, FORMAT_VERSION + 1):
        message = Text("{path}: was written by a newer smzgeo ({version}). Upgrade to open it.")
        raise InputError(message.format(path=path, version=record.get("version")))
    return record
