"""Whether a job's result is up to date."""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..geo.checksums import checksum
from ..geo.sources import split_layer
from ..options.arguments import parse
from ..options.commands import COMMANDS
from ..store.record import BATCH_FINGERPRINT, BATCH_INPUTS, read_record, stored_options
from ..version import __version__
from .jobs import Job, is_path

_REWRITTEN_IN_USE = (".qgs", ".qml", ".gpkg")  # by QGIS, so these need only be there


class Freshness:
    """A job beside what it wrote before. A folder's run.json tells of that, and a lone file has a note beside it."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._checksums: dict[Path, str | None] = {}
        self.fingerprint = self._fingerprint()
        out = Path(str(job.out))
        self._note = out.with_name(f".{out.name}.smzgeo") if COMMANDS[job.command].formats else None
        self._folder = out.parent if self._note else out
        self._earlier = self._earlier_record()

    def _checksum(self, path: Path) -> str | None:
        path = path.resolve()
        if path not in self._checksums:
            self._checksums[path] = checksum(path) if path.exists() else None
        return self._checksums[path]

    def _content(self, name: str, value: object) -> object:
        if isinstance(value, list):
            return [self._content(name, each) for each in value]
        if not is_path(name, value):
            return value
        path, layer = split_layer(str(value))
        # A record's file name is its station's id, so the names within a folder count too.
        inside = sorted(each.relative_to(path).as_posix() for each in path.rglob("*")) if path.is_dir() else []
        return [path.name, layer, self._checksum(path), *inside]

    def _fingerprint(self) -> str:
        """Of the version, the options and the inputs' content, but not of where the files are."""
        command = self._job.command
        options = stored_options(command, parse(command, self._job.given))
        content = {
            name: self._content(name, value)
            for name, value in options.items()
            if name not in ("out", "overwrite", "quiet")
        }
        return hashlib.sha256(json.dumps([__version__, command, content], sort_keys=True).encode()).hexdigest()

    def _earlier_record(self) -> dict[str, Any]:
        with suppress(InputError, OSError, ValueError):
            record = json.loads(self._note.read_text("utf-8")) if self._note else read_record(self._folder)
            if isinstance(record, dict):
                return record
        return {}

    def _is_whole(self) -> bool:
        for name, size in zip(self._earlier["files"], self._earlier["file_sizes"]):
            path = self._folder / name
            if not path.exists() or (path.stat().st_size != size and not name.endswith(_REWRITTEN_IN_USE)):
                return False
        return True

    def _inputs_are_unchanged(self) -> bool:
        """Of every file that the run opened, which includes those that a table merely names."""
        opened = self._earlier.get(BATCH_INPUTS, {})
        return all(self._checksum(self._folder / path) == sha256 for path, sha256 in opened.items())

    @property
    def is_up_to_date(self) -> bool:
        same_job = self._earlier.get(BATCH_FINGERPRINT) == self.fingerprint
        return same_job and self._is_whole() and self._inputs_are_unchanged()

    @property
    def is_a_batchs_own(self) -> bool:
        """A lone file's note outlives the file, so the file must still be the one that it describes."""
        if self._note and BATCH_FINGERPRINT in self._earlier:
            return self._earlier.get("sha256") == self._checksum(Path(str(self._job.out)))
        return BATCH_FINGERPRINT in self._earlier

    def remember(self, record: dict[str, Any]) -> None:
        if not self._note:
            return
        out = Path(str(self._job.out))
        note = {key: record[key] for key in (BATCH_FINGERPRINT, BATCH_INPUTS)}
        if record.get("problems"):
            note[BATCH_FINGERPRINT] = None  # so that they are reported again
        note.update(files=[out.name], file_sizes=[out.stat().st_size], sha256=checksum(out))
        self._note.write_text(json.dumps(note), encoding="utf-8")
