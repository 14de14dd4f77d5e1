"""What a run says while it works: progress, notes and warnings, and whether to stop."""

from __future__ import annotations

from .language import Text


class Feedback:
    """Collects a run's warnings silently. The command line and QGIS override the hooks to show them."""

    def __init__(self) -> None:
        self.warnings: list[Text] = []
        self.cautions: list[Text] = []  # the warnings that a report's reader needs too
        self._stage = Text("Starting")
        self._span = (0.0, 1.0)

    def warn(self, text: Text) -> None:
        if text not in self.warnings:
            self.warnings.append(text)
            self.show_warning(text)

    def caution(self, text: Text) -> None:
        """A warning on what the results rest on. It names no file or option, so that a report can print it."""
        if text not in self.warnings:
            self.cautions.append(text)
        self.warn(text)

    def stage(self, name: Text, start: float, end: float) -> None:
        """Begin a step that takes the whole run from one fraction to another."""
        self._stage, self._span = name, (start, end)
        self.advance(0.0)

    def advance(self, fraction: float) -> None:
        self.check()
        start, end = self._span
        self.show_progress(self._stage, start + (end - start) * fraction)

    def check(self) -> None:
        """Hook: raise Cancelled if the user has asked to stop. Called from any thread."""

    def show_warning(self, text: Text) -> None:
        """Hook: a warning that is new to this run."""

    def show_progress(self, stage: Text, fraction: float) -> None:
        """Hook: the current step, and the fraction of the whole run that is done."""
