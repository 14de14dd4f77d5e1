"""What the commands give back."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Result:
    out: Path | None  # the folder or file written
    files: dict[str, Path]  # by name within the folder, such as "intensity.tif"
    table: dict[str, Any]  # by column: the boreholes, the responses, or the spectrum
    record: dict[str, Any]  # what run.json holds
    summary: str  # the finding, in words

    @property
    def warnings(self) -> list[str]:
        return list(self.record["warnings"])
