"""Running one of the provider's algorithms in the background, for our own dialogs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsApplication, QgsProcessingAlgRunnerTask, QgsProcessingFeedback
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QUrl, pyqtSignal
from qgis.PyQt.QtGui import QDesktopServices


def open_file(path: str) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(path))


def open_dialog(command: str, values: dict[str, Any]) -> Any:
    """An algorithm's full dialog, which stays open beside the others."""
    import processing

    _dialogs[:] = [dialog for dialog in _dialogs if not sip.isdeleted(dialog)]
    _dialogs.append(processing.createAlgorithmDialog(f"smzgeo:{command}", values))
    _dialogs[-1].show()
    return _dialogs[-1]


class _Feedback(QgsProcessingFeedback):
    stage_changed = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.errors: list[str] = []

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error)

    def setProgressText(self, text: str) -> None:
        self.stage_changed.emit(text)


class Job:
    """`then` is called on the main thread when the job has ended, however it did."""

    def __init__(self, command: str, values: dict[str, Any], then: Callable[[Job], None]) -> None:
        from processing.tools.dataobjects import createContext

        self.feedback = _Feedback()
        self.outputs: dict[str, Any] = {}  # empty if it failed or was cancelled
        self._algorithm = QgsApplication.processingRegistry().algorithmById(f"smzgeo:{command}")
        self._context, self._then = createContext(self.feedback), then
        self._task = QgsProcessingAlgRunnerTask(self._algorithm, values, self._context, self.feedback)
        self._task.executed.connect(self._ended)
        _running.add(self)
        QgsApplication.taskManager().addTask(self._task)

    @property
    def first_error(self) -> str:
        return self.feedback.errors[0].strip() if self.feedback.errors else ""

    def cancel(self) -> None:
        if self in _running:
            self._task.cancel()

    def _ended(self, succeeded: bool, outputs: dict[str, Any]) -> None:
        from processing.gui.Postprocessing import handleAlgorithmResults

        _running.discard(self)
        if succeeded and outputs:
            self.outputs = outputs
            handleAlgorithmResults(self._algorithm, self._context, self.feedback)
        self._then(self)


# A task holds bare pointers to its context and feedback, which must outlive the dialog that started it.
_running: set[Job] = set()
_dialogs: list[Any] = []
