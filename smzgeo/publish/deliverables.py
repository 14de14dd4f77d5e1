"""The list of files for people, and writing them so that a failure costs only its own file."""

from __future__ import annotations

import importlib.util
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import Cancelled
from ..feedback import Feedback
from ..language import Text
from ..options.declared import Options
from . import zones
from .document import write_document
from .findings import Findings
from .qgis_project.layers import write_styles
from .qgis_project.project import write_project
from .report.page import write_report
from .sheet.files import write_sheet
from .summary import RunSummary
from .workbook import write_workbook
from .zones_dxf import write_dxf

_NEARLY_FULL_BYTES = 10_000_000


class Deliverable(NamedTuple):
    pattern: str  # its file, or files
    write: Callable[[Findings, Path], None]
    needs_matplotlib: bool = False
    needs_load: bool = False


def _write_code(findings: Findings, folder: Path) -> None:
    """For the engineer to read beside the norm, and to copy."""
    (folder / "code.toml").write_text(findings.run.code.text, encoding="utf-8")


DELIVERABLES = (
    Deliverable("zones.gpkg", zones.write_zones, needs_load=True),
    Deliverable("classes.gpkg", zones.write_classes, needs_load=True),
    Deliverable("site_classes.gpkg", zones.write_site_classes, needs_load=True),
    Deliverable("doubtful.gpkg", zones.write_doubtful),
    Deliverable("zones.dxf", write_dxf, needs_load=True),
    Deliverable("*.qml", write_styles),
    Deliverable("project.qgs", write_project),
    Deliverable("map.pdf", write_sheet, needs_matplotlib=True),
    Deliverable("report.html", write_report, needs_matplotlib=True),
    Deliverable("report.docx", write_document, needs_matplotlib=True),
    Deliverable("tables.xlsx", write_workbook),
    Deliverable("code.toml", _write_code, needs_load=True),
)


def file_names(maps: Sequence[str], options: Options) -> list[str]:
    """What will be written beside these maps, so that a file in the way is found before the work."""
    layers = ("zones", "classes", "site_classes", "doubtful", "parcels", "suggested", "boreholes", *maps)
    styles = [f"{name}.qml" for name in layers]
    return [*(each.pattern for each in DELIVERABLES if "*" not in each.pattern), *styles]


def publish(run: RunSummary, folder: Path, feedback: Feedback) -> None:
    findings = Findings(run)
    wanted = [each for each in DELIVERABLES if findings.has_load or not each.needs_load]
    if not importlib.util.find_spec("matplotlib"):
        wanted = [each for each in wanted if not each.needs_matplotlib]
        feedback.warn(Text("The report and the map sheet were not made: install the Python package matplotlib."))
    for done, deliverable in enumerate(wanted, start=1):
        try:
            deliverable.write(findings, folder)
        except Cancelled:
            raise
        except Exception as error:
            # A full disk is another matter: the earlier result must not give way to a lesser one.
            if isinstance(error, OSError) and (error.errno or shutil.disk_usage(folder).free < _NEARLY_FULL_BYTES):
                raise
            for path in folder.glob(deliverable.pattern):
                path.unlink()
            feedback.warn(
                Text(
                    "{name} could not be made ({error}); the maps are kept.",
                    name=deliverable.pattern,
                    error=f"{type(error).__name__}: {error}",
                )
            )
        while findings.setbacks:
            feedback.warn(findings.setbacks.pop(0))
        feedback.advance(done / len(wanted))
