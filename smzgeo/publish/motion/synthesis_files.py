"""The files of a set of synthetic accelerograms."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...arrays import Array
from ...feedback import Feedback
from ...formats.tables.writers import write_csv
from ...language import Text
from ...response.synthesis.acceptance import CHECKED_PERIODS
from ...response.synthesis.record_set import COMPONENTS, RecordSet
from ..plot_files import drawing
from .response_files import write_accelerogram

TABLES = ("spectra.csv", "fit.csv")
ON_ROCK = Text("The target is the hazard on rock: an input motion, and not the load on a building.")


def fit_table(made: RecordSet) -> dict[str, list[object]]:
    return {
        "record": [verdict.record for verdict in made.verdicts],
        "rule": [verdict.rule.name for verdict in made.verdicts],
        "value": [verdict.value for verdict in made.verdicts],
        "limit": [verdict.rule.limit for verdict in made.verdicts],
        "met": [verdict.met for verdict in made.verdicts],
    }


def for_record(made: RecordSet) -> dict[str, object]:
    """What run.json says of the set."""
    pga = float(made.target(np.array(0.0)))
    found = {"records": len(made.records), "target_pga": pga, "met": made.met, "rms_misfit": made.rms_misfit}
    return {**found, "vertical_ratio": made.vertical_ratio}


def _spectra_table(made: RecordSet) -> dict[str, Array]:
    periods = np.append(0, CHECKED_PERIODS)
    spectra = {motion.name: np.append(motion.pga, spectrum) for motion, spectrum in made.records}
    listed, is_vertical = np.array(list(spectra.values())), made.is_vertical
    table = {"period": periods, "target": made.target(periods), "mean": listed[~is_vertical].mean(axis=0), **spectra}
    if made.vertical_ratio:
        table.update(
            target_vertical=made.vertical_ratio * table["target"], mean_vertical=listed[is_vertical].mean(axis=0)
        )
    return table


def _write_sets(folder: Path, made: RecordSet) -> None:
    """Each set's three components side by side, as programs for structures read them."""
    folder.mkdir()
    for first in range(0, len(made.records), len(COMPONENTS)):
        motions = [record.motion for record in made.records[first : first + len(COMPONENTS)]]
        rows = np.column_stack([motions[0].times, *(motion.acceleration for motion in motions)]).round(9)
        name = motions[0].name.removesuffix(COMPONENTS[0])
        write_csv(folder / f"{name}.csv", ["time_s", "x_g", "y_g", "z_g"], rows.tolist())


def write_record_set(folder: Path, made: RecordSet, target: Text, feedback: Feedback, plot: bool = True) -> None:
    """`target` says what the spectrum is."""
    # A record travels without its tables, so its own header says what it matches, and whether the set was accepted.
    verdict = "matched to its target spectrum" if made.met else "of a set that DOES NOT MEET its target spectrum"
    description = f"Synthetic record {verdict}. {target.get('en')}"
    for (motion, _), is_vertical in zip(made.records, made.is_vertical):
        write_accelerogram(folder / "accelerograms", motion.name, motion, description, is_vertical)
    if made.vertical_ratio:
        _write_sets(folder / "sets", made)
    for name, table in {"spectra.csv": _spectra_table(made), "fit.csv": fit_table(made)}.items():
        write_csv(folder / name, list(table), zip(*table.values()))
    if plot:
        from .synthesis_plot import fit

        with drawing(feedback):
            fit(folder / "fit.png", made, target)
