"""One Processing algorithm for each of the engine's commands."""

from __future__ import annotations

import importlib.util
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException, QgsProcessingOutputHtml

from smzgeo import commands
from smzgeo.commands.results import Result
from smzgeo.errors import Cancelled, InputError
from smzgeo.feedback import Feedback
from smzgeo.language import Text, speaking
from smzgeo.options.commands import COMMANDS

from . import help_page, outputs
from .inputs import Inputs
from .language import DialogLabels, language, shown
from .libraries import load_compiled
from .open_layers import OpenLayers
from .parameters import parameters

_HINT = Text("Point at a parameter to see its help and units, or press Help to see them all.")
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
# The toolbox's groups: their ids, titles and commands.
GROUPS = {
    "maps": (Text("Maps and spectra"), ("map", "spectrum", "demo")),
    "boreholes": (Text("Boreholes"), ("template", "check", "points")),
    "motion": (Text("Strong motion"), ("response", "synthesize")),
    "records": (Text("Instrumental records"), ("hv", "ratio")),
}


def _missing() -> dict[str, str]:
    return {
        name: shown(_MISSING.format(name=name, what=what))
        for name, what in _NEEDED.items()
        if not importlib.util.find_spec(name)
    }


class _Log(Feedback):
    def __init__(self, feedback: Any, command: str) -> None:
        super().__init__()
        self._feedback, self._command = feedback, command
        self._shown: Text | None = None

    def check(self) -> None:
        if self._feedback.isCanceled():
            raise Cancelled

    def show_warning(self, text: Text) -> None:
        self._feedback.pushWarning(shown(text, self._command))

    def show_progress(self, stage: Text, fraction: float) -> None:
        if stage != self._shown:
            self._shown = stage
            self._feedback.setProgressText(shown(stage, self._command))
        self._feedback.setProgress(100 * fraction)


class Algorithm(QgsProcessingAlgorithm):
    def __init__(self, command: str) -> None:
        super().__init__()
        self._command = command
        self._refusal: str | None = None
        self.group_of: dict[str, Text] = {}  # by parameter
        self.alternatives: dict[str, str] = {}  # for a parameter, the other that supplies the same thing

    def createInstance(self) -> Algorithm:
        return Algorithm(self._command)

    def name(self) -> str:
        return self._command

    def displayName(self) -> str:
        return shown(COMMANDS[self._command].title)

    def groupId(self) -> str:
        return next(name for name, (_, members) in GROUPS.items() if self._command in members)

    def group(self) -> str:
        return shown(GROUPS[self.groupId()][0])

    def shortDescription(self) -> str:
        return shown(COMMANDS[self._command].help, self._command)

    def tags(self) -> list[str]:
        return ["smzgeo", "seismic", "microzonation", "borehole", "смр", "сейсмика", "скважины"]

    def icon(self) -> Any:
        return self.provider().icon() if self.provider() else super().icon()

    def shortHelpString(self) -> str:
        return "\n".join([*(f"<b>{text}</b>" for text in _missing().values()), self.shortDescription(), shown(_HINT)])

    def helpUrl(self) -> str:
        return help_page.url(self._command)

    def initAlgorithm(self, config: Any = None) -> None:
        for definition, group, instead_of in parameters(self._command):
            self.group_of[definition.name()] = group
            if instead_of:
                self.alternatives[instead_of] = definition.name()
            self.addParameter(definition)
        for output in outputs.definitions(self._command):
            self.addOutput(output)

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        try:
            from .window.full_dialog import FullDialog
        except ImportError:  # a QGIS that has rearranged Processing shows its own dialog
            return None
        return FullDialog(self.create(), parent=parent)

    def checkParameterValues(self, values: dict[str, Any], context: Any) -> tuple[bool, str]:
        # The engine checks the rest, with better messages, and reads files that QGIS cannot open as layers.
        try:
            Inputs(self, values, context).require_one_of_each()
        except InputError as error:
            return False, shown(error.text, self._command)
        return True, ""

    def prepareAlgorithm(self, values: dict[str, Any], context: Any, feedback: Any) -> bool:
        """All that touches the project or makes a CRS is done here, on the main thread.

        A CRS first made on a worker thread is spoilt, for the whole of QGIS, once that thread has expired.
        """
        # A refusal waits for processAlgorithm: raised here, its words would not reach a script.
        self._refusal = next((advice for name, advice in _missing().items() if name != "matplotlib"), None)
        if self._refusal:
            return True
        from .backend import QgisBackend

        load_compiled()
        self._log = _Log(feedback, self._command)
        try:
            inputs = Inputs(self, values, context)
            self._given = inputs.keywords()
            self._load = bool(self.parameterDefinition("LOAD")) and self.parameterAsBoolean(values, "LOAD", context)
            self._backend = QgisBackend(context.transformContext(), self._log)
            self._open_layers = OpenLayers(context.project(), self._replaced(), feedback)
            self._open_layers.let_go(inputs.layers)
        except InputError as error:
            self._refusal = shown(error.text, self._command)
        return True

    def _replaced(self) -> Path | None:
        return Path(self._given["out"]) if self._given.get("out") and self._given.get("overwrite") else None

    def processAlgorithm(self, values: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        if self._refusal:
            raise QgsProcessingException(self._refusal)
        from . import loading

        for advice in _missing().values():
            feedback.pushWarning(advice)
        layers = None
        try:
            with speaking(language(), DialogLabels(self._command)):
                result = commands.run(self._command, self._given, self._backend, self._log)
            layers = loading.layers_of(result)
        except Cancelled:
            return {}
        except InputError as error:
            raise QgsProcessingException(shown(error.text, self._command)) from None
        finally:
            self._open_layers.reopen(layers)
        if self._open_layers.is_the_results_project:
            self._log.warn(
                Text(
                    "The open project was replaced on disk. Its layers are up to date, but its print layout is not: "
                    "choose Project → Revert."
                )
            )
        elif self._load:
            loading.on_completion(result, layers, context)
        return self._finish(result, feedback)

    def _finish(self, result: Result, feedback: Any) -> dict[str, Any]:
        for line in result.summary.splitlines():
            feedback.pushInfo(line)
        if problems := result.record.get("problems"):
            feedback.reportError(problems[0])
        found = outputs.values(self._command, result, [shown(text, self._command) for text in self._log.warnings])
        if type(feedback).__name__ == "BatchFeedback":  # QGIS 3.22's batch dialog fails on any HTML output
            pages = [each.name() for each in self.outputDefinitions() if isinstance(each, QgsProcessingOutputHtml)]
            return {name: value for name, value in found.items() if name not in pages}
        return found
