"""One Processing algorithm for each of the engine's commands."""

from __future__ import annotations

import importlib.util
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException, QgsProcessingUtils

from smzgeo import commands
from smzgeo.commands.results import Result
from smzgeo.errors import Cancelled, InputError
from smzgeo.feedback import Feedback
from smzgeo.language import Text, speaking
from smzgeo.options.commands import COMMANDS
from smzgeo.options.maps import MAPS
from smzgeo.options.naming import Labels

from . import parameters
from .inputs import Inputs
from .language import shown

_HINT = Text("Point at a parameter to see its help and units. The rest is under Advanced Parameters.")
_MISSING = Text(
    "This QGIS lacks the Python package {name}, which smzgeo needs for {what}. Install it and restart "
    "QGIS: python3-{name} in the OSGeo4W installer or your Linux package manager; in the Flatpak, "
    "“flatpak run --command=pip3 org.qgis.qgis install --user {name}”."
)
_NEEDED = {
    "numpy": Text("all its work"),
    "scipy": Text("all its work"),
    "matplotlib": Text("the report, the map sheet and plots"),
}


def _missing() -> dict[str, str]:
    return {
        name: shown(_MISSING.format(name=name, what=what))
        for name, what in _NEEDED.items()
        if not importlib.util.find_spec(name)
    }


class _Log(Feedback):
    def __init__(self, feedback: Any) -> None:
        super().__init__()
        self._feedback = feedback
        self._shown: Text | None = None

    def check(self) -> None:
        if self._feedback.isCanceled():
            raise Cancelled

    def show_warning(self, text: Text) -> None:
        self._feedback.pushWarning(shown(text))

    def show_progress(self, stage: Text, fraction: float) -> None:
        if stage != self._shown:
            self._shown = stage
            self._feedback.setProgressText(shown(stage))
        self._feedback.setProgress(100 * fraction)


def _gallery(pictures: list[Path]) -> str:
    """A page of plots, which Processing offers in its Results Viewer."""
    page = Path(QgsProcessingUtils.generateTempFilename("plots.html"))
    images = "".join(
        f'<p><img style="max-width:100%" src="{escape(path.resolve().as_uri())}"></p>' for path in pictures
    )
    page.write_text(f'<!doctype html><meta charset="utf-8"><title>smzgeo</title>{images}', encoding="utf-8")
    return str(page)


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, command: str) -> None:
        super().__init__()
        self._command = command

    def createInstance(self) -> Algorithm:
        return Algorithm(self._command)

    def name(self) -> str:
        return self._command

    def displayName(self) -> str:
        return shown(COMMANDS[self._command].title)

    def shortDescription(self) -> str:
        return shown(COMMANDS[self._command].help)

    def tags(self) -> list[str]:
        return ["smzgeo", "seismic", "microzonation", "borehole", "смр", "сейсмика", "скважины"]

    def icon(self) -> Any:
        return self.provider().icon() if self.provider() else super().icon()

    def shortHelpString(self) -> str:
        return "\n".join([*(f"<b>{text}</b>" for text in _missing().values()), self.shortDescription(), shown(_HINT)])

    def initAlgorithm(self, config: Any = None) -> None:
        for parameter in parameters.parameters(self._command):
            self.addParameter(parameter)
        for output in parameters.outputs(self._command):
            self.addOutput(output)

    def checkParameterValues(self, values: dict[str, Any], context: Any) -> tuple[bool, str]:
        # The engine checks them, with better messages, and reads files that QGIS cannot open as layers.
        return True, ""

    def processAlgorithm(self, values: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        for name, advice in _missing().items():
            if name != "matplotlib":
                raise QgsProcessingException(advice)
            feedback.pushWarning(advice)
        from . import loading
        from .backend import QgisBackend

        try:
            given = Inputs(self, values, context).keywords()
            log = _Log(feedback)
            with speaking(naming=Labels()):
                result = commands.run(self._command, given, QgisBackend(context.transformContext(), log), log)
        except Cancelled:
            return {}
        except InputError as error:
            raise QgsProcessingException(shown(error.text)) from None
        for line in result.summary.splitlines():
            feedback.pushInfo(line)
        if problems := result.record.get("problems"):
            feedback.reportError(problems[0])
        if self.parameterDefinition("LOAD") and self.parameterAsBoolean(values, "LOAD", context):
            loading.on_completion(result, context)
        found = self._outputs(result)
        if type(feedback).__name__ == "BatchFeedback":  # QGIS 3.22's batch dialog fails on any HTML output
            return {name: value for name, value in found.items() if name not in ("REPORT", "PLOTS")}
        return found

    def _outputs(self, result: Result) -> dict[str, Any]:
        files = {name: file for name, (file, _, _) in parameters.FILE_OUTPUTS.get(self._command, {}).items()}
        files.update({parameters.output_name(name): f"{name}.tif" for name in MAPS})
        found: dict[str, Any] = {name: str(result.files[file]) for name, file in files.items() if file in result.files}
        found["SUMMARY"] = result.summary
        if result.out:
            found["OUT"] = str(result.out)
        if self._command == "points":
            found["POINTS"] = found["OUT"]
        if self._command == "check":
            found["PROBLEMS"] = len(result.record["problems"])
        if pictures := [path for path in result.files.values() if path.suffix.lower() == ".png"]:
            found["PLOTS"] = _gallery(pictures)
        return found
