"""A map from one screen. It shows how the boreholes were read, names what is missing, and runs smzgeo:map."""

from __future__ import annotations

from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessing
from qgis.PyQt.QtCore import Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QFontDatabase
from qgis.PyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QPlainTextEdit,
    QProgressBar,
    QTabWidget,
    QTextBrowser,
    QVBoxLayout,
)

from smzgeo.language import Joined, Plural, Text

from .. import help_page
from ..language import language, shown
from ..outputs import FILES
from .jobs import Job, open_dialog, open_file
from .short_form import ShortForm

_PAUSE_MS = 300  # after a change, before the boreholes are read again
_TO_OPEN = ("REPORT", "SHEET", "DOCUMENT")
_ROLE = QDialogButtonBox.ButtonRole


def _link(path: str, title: Text) -> str:
    return f'<a href="{escape(Path(path).resolve().as_uri())}">{escape(shown(title))}</a>'


def _finding(outputs: dict[str, Any]) -> str:
    links = [_link(outputs[name], FILES["map"][name].title) for name in _TO_OPEN if name in outputs]
    links.append(_link(outputs["OUT"], Text("Output folder")))
    headline, *rest = map(escape, outputs["SUMMARY"].splitlines() or [""])
    warnings = "".join(f"<li>{escape(line)}</li>" for line in outputs["WARNINGS"].splitlines())
    return f"<p>{' · '.join(links)}</p><p>{'<br>'.join([f'<b>{headline}</b>', *rest])}</p><ul>{warnings}</ul>"


class ShortDialog(QDialog):
    def __init__(self, parent: Any = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown(Text("smzgeo: new microzonation map")))
        self._checking: Job | None = None
        self._checked: Job | None = None  # the last reading of the boreholes, while it still holds
        self._running: Job | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS, timeout=self._check)

        self.form = ShortForm()
        self.form.boreholes_changed.connect(self._read_again)
        self.form.changed.connect(self._refresh)
        self.reading = QPlainTextEdit(readOnly=True)
        self.reading.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.reading.setPlaceholderText(shown(Text("Choose the boreholes to see their columns, units and problems.")))
        self.finding = QTextBrowser(openLinks=False, anchorClicked=QDesktopServices.openUrl)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.reading, shown(Text("How the boreholes were read")))
        self.tabs.addTab(self.finding, shown(Text("Result")))
        self.status = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.progress = QProgressBar(visible=False)

        layout = QVBoxLayout(self)
        layout.addWidget(self.form)
        layout.addWidget(self.tabs, 1)
        for widget in (self.status, self.progress, self._buttons()):
            layout.addWidget(widget)
        self.resize(760, 600)
        self._refresh()

    def _buttons(self) -> QDialogButtonBox:
        box = QDialogButtonBox()

        def button(title: Text, role: Any, action: Any) -> Any:
            made = box.addButton(shown(title), role)
            made.setAutoDefault(False)
            made.clicked.connect(lambda: action())
            return made

        self.help_button = button(Text("Help"), _ROLE.HelpRole, self._help)
        self.logs_button = button(Text("Draw the logs"), _ROLE.ResetRole, self._draw_logs)
        self.more_button = button(Text("All options…"), _ROLE.ResetRole, self._all_options)
        self.run_button = button(Text("Run"), _ROLE.AcceptRole, self._run)
        self.stop_button = button(Text("Stop"), _ROLE.AcceptRole, self._stop)
        button(Text("Close"), _ROLE.RejectRole, self.close)
        return box

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._read_again()  # the file may have been mended meanwhile

    def _read_again(self) -> None:
        if self._checking:
            self._checking.cancel()
        self._checking = self._checked = None
        self.reading.clear()
        if self.form.boreholes.value():
            self._pause.start()
        self._refresh()

    def _check(self) -> None:
        if self.form.boreholes.value():
            self._checking = Job("check", {**self.form.of_boreholes(), "LANG": language()}, self._was_checked)

    def _was_checked(self, job: Job) -> None:
        if job is not self._checking:
            return
        self._checking, self._checked = None, job
        self.reading.setPlainText(job.outputs.get("SUMMARY", job.first_error))
        if not self._running:
            self.tabs.setCurrentWidget(self.reading)
        self.form.offer_to_skip(bool(job.outputs.get("PROBLEMS")))
        self._refresh()

    def _obstacles(self) -> list[Text | str]:
        found: list[Text | str] = []
        if missing := self.form.missing():
            found.append(Text("Still needed: {what}.", what=Joined("; ", missing)))
        if self._checked is None:
            if self.form.boreholes.value():
                found.append(Text("Reading the boreholes…"))
        elif not self._checked.outputs:
            found.append(self._checked.first_error)
        elif (count := self._checked.outputs["PROBLEMS"]) and not self.form.skip_invalid.isChecked():
            problems = Plural("{n} problem: {first}", "{n} problems. The first: {first}", n=count)
            found.append(problems.format(first=self._checked.first_error.partition("\n")[0]))
        return found

    def _refresh(self) -> None:
        running, obstacles = self._running is not None, self._obstacles()
        self.form.setEnabled(not running)
        self.progress.setVisible(running)
        self.stop_button.setVisible(running)
        self.run_button.setVisible(not running)
        self.run_button.setEnabled(not obstacles)
        self.logs_button.setEnabled(self._checked is not None and bool(self._checked.outputs))
        if not running:
            self.status.setText(shown(Joined("\n", obstacles) if obstacles else Text("Ready to run.")))
            self.status.setStyleSheet("font-weight: bold" if obstacles else "")

    def _run(self) -> None:
        self._running = Job("map", self.form.values(), self._ran)
        self._running.feedback.progressChanged.connect(self._advance)
        self._running.feedback.stage_changed.connect(self.status.setText)
        self.progress.setValue(0)
        self.finding.clear()
        self._refresh()

    def _advance(self, percent: float) -> None:
        self.progress.setValue(int(percent))

    def _stop(self) -> None:
        if self._running:
            self._running.cancel()

    def _ran(self, job: Job) -> None:
        self._running = None
        if job.outputs:
            self.finding.setHtml(_finding(job.outputs))
        else:
            self.finding.setPlainText(job.first_error or shown(Text("Stopped. Nothing was replaced.")))
        self.tabs.setCurrentWidget(self.finding)
        self.form.look_at_folder()
        self._refresh()
        self.status.setStyleSheet("")
        self.status.setText(shown(Text("The map is made.") if job.outputs else Text("No map was made.")))

    def _draw_logs(self) -> None:
        def show(job: Job) -> None:
            if "OUT" in job.outputs:
                open_file(job.outputs["OUT"])
            else:
                self.reading.setPlainText(job.first_error)

        Job("check", {**self.form.of_boreholes(), "OUT": QgsProcessing.TEMPORARY_OUTPUT}, show)

    def _all_options(self) -> None:
        self.full_dialog = open_dialog("map", self.form.values())

    def _help(self) -> None:
        QDesktopServices.openUrl(QUrl(help_page.url("map")))
