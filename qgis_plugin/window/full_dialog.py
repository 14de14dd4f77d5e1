"""Processing's own dialog, with the advanced parameters in groups and a log that ends with the finding."""

from __future__ import annotations

from typing import Any

from processing.gui.AlgorithmDialog import AlgorithmDialog
from processing.gui.ParametersPanel import ParametersPanel
from qgis.core import QgsProcessingParameterDefinition
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtWidgets import QGroupBox, QVBoxLayout

from smzgeo.language import Text

from ..language import shown
from .jobs import open_file


class _Panel(ParametersPanel):
    def initWidgets(self) -> None:
        self._boxes: dict[Text, Any] = {}
        super().initWidgets()
        for box in self._boxes.values():
            self.addExtraWidget(box)
            box.setCollapsed(True)
        if advanced := self.findChild(QGroupBox, "grpAdvanced"):
            advanced.hide()

    def _box_of(self, parameter: Any) -> Any:
        """None for one that is always in view."""
        if not parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagAdvanced:
            return None
        group = self.algorithm().group_of[parameter.name()]
        if group not in self._boxes:
            self._boxes[group] = QgsCollapsibleGroupBoxBasic(shown(group))
            self._boxes[group].setLayout(QVBoxLayout())
        return self._boxes[group]

    def addParameterLabel(self, parameter: Any, label: Any) -> None:
        if (box := self._box_of(parameter)) is None:
            super().addParameterLabel(parameter, label)
        else:
            box.layout().addWidget(label)

    def addParameterWidget(self, parameter: Any, widget: Any, stretch: int = 0) -> None:
        if (box := self._box_of(parameter)) is None:
            super().addParameterWidget(parameter, widget, stretch)
        else:
            box.layout().addWidget(widget, stretch)

    def setParameters(self, parameters: dict[str, Any]) -> None:
        """A group that is given something opens, so that nothing takes part in a run unseen."""
        usual = {name: wrapper.parameterValue() for name, wrapper in self.wrappers.items()}
        super().setParameters(parameters)
        for name in parameters:
            changed = name in usual and self.wrappers[name].parameterValue() != usual[name]
            if changed and (box := self._box_of(self.algorithm().parameterDefinition(name))):
                box.setCollapsed(False)


class FullDialog(AlgorithmDialog):
    def getParametersPanel(self, algorithm: Any, parent: Any) -> Any:
        return _Panel(parent, algorithm, self.in_place, self.active_layer)

    def createFeedback(self) -> Any:
        feedback = super().createFeedback()

        def unless_the_outputs(text: str) -> None:
            if not (text.startswith("{'") and "'SUMMARY':" in text):
                self.pushCommandInfo(text)

        # Processing would print every output's path. They are all in the one folder, which `finish` names.
        feedback.pushCommandInfo = unless_the_outputs
        feedback.pushFormattedResults = lambda *_: None
        return feedback

    def finish(self, successful: bool, result: dict[str, Any], context: Any, feedback: Any, **more: Any) -> None:
        super().finish(successful, result, context, feedback, **more)
        if not successful or "SUMMARY" not in result:
            return
        self.pushInfo("")
        if "OUT" in result:
            self.pushInfo(shown(Text("Written to {out}", out=result["OUT"])))
        for line in result["SUMMARY"].splitlines():
            self.setInfo(line)
        for line in result["WARNINGS"].splitlines():
            self.pushWarning(line)
        if self.algorithm().name() == "check" and "OUT" in result:
            open_file(result["OUT"])
