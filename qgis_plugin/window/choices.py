"""A choice shown by its label, and stored by a value that is the same in every language."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsAbstractProcessingParameterWidgetWrapper, QgsCheckableComboBox, QgsGui, QgsProcessingGui
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox

from smzgeo.language import Text
from smzgeo.options.declared import OPTIONS

from ..inputs import chosen_values
from ..language import shown
from ..parameters import choices_of
from .pickers import in_a_row


class _Wrapper(QgsAbstractProcessingParameterWidgetWrapper):
    def __init__(self, parameter: Any, in_a_batch: bool) -> None:
        kinds = QgsProcessingGui.WidgetType
        super().__init__(parameter, kinds.Batch if in_a_batch else kinds.Standard)
        self._option = OPTIONS[parameter.name().lower()]
        self._several, self._default = self._option.kind == "maps", parameter.defaultValue()
        self._value = self._default

    def createWidget(self) -> Any:
        self._box = box = QgsCheckableComboBox() if self._several else QComboBox()
        if self._several:
            box.setDefaultText(shown(Text("All", context="maps")))
        elif self._default is None:
            box.addItem(shown(Text("Not set")), None)
        for value, label in choices_of(self._option).items():
            box.addItem(shown(label), value)
        box.setToolTip(self.parameterDefinition().toolTip())
        changed = box.checkedItemsChanged if self._several else box.currentIndexChanged
        changed.connect(self._changed)
        # Within another widget, since Python loses its hold on the one that is handed over.
        self._holder = in_a_row(box)
        return self._holder

    def _changed(self, *_: object) -> None:
        box = self._box
        if self._several:
            ticked = [index for index in range(box.count()) if box.itemCheckState(index) == Qt.CheckState.Checked]
            self._value = [box.itemData(index) for index in ticked] or None
        else:
            self._value = box.currentData()
        self.widgetValueHasChanged.emit(self)

    def setWidgetValue(self, value: Any, context: Any) -> None:
        chosen, box = chosen_values(self._option, value), self._box
        if self._several:
            for index in range(box.count()):
                is_chosen = box.itemData(index) in chosen
                box.setItemCheckState(index, Qt.CheckState.Checked if is_chosen else Qt.CheckState.Unchecked)
        else:
            box.setCurrentIndex(max(0, box.findData(chosen[0] if chosen else self._default)))
        self._changed()

    def widgetValue(self) -> Any:
        return self._value


def _in_the_modeler(parameter: Any, dialog: Any) -> Any:
    """QGIS's own widget, which can also take a model's input, with our labels."""
    registry = QgsGui.processingGuiRegistry()
    widget = registry.createModelerParameterWidget(dialog.model, dialog.childId, parameter, dialog.context)
    labels = choices_of(OPTIONS[parameter.name().lower()])
    for box in widget.findChildren(QComboBox):
        for index in range(box.count()):
            if box.itemText(index) in labels:
                box.setItemText(index, shown(labels[box.itemText(index)]))
    return widget


class ChoiceWidget:
    """Processing asks for a class, and takes whichever widget it gives."""

    def __new__(cls, parameter: Any, dialog: Any, row: int = 0, column: int = 0) -> Any:
        kind = type(dialog).__name__
        if kind == "ModelerParametersDialog":
            widget = _in_the_modeler(parameter, dialog)
        else:
            widget = _Wrapper(parameter, kind == "BatchAlgorithmDialog")
        widget.setDialog(dialog)
        return widget
