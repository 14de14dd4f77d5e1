"""The files of a set of synthetic accelerograms."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...feedback import Feedback
from ...formats.tables.writers import write_csv
from ...response.synthesis.acceptance import CHECKED_PERIODS
from ...response.synthesis.record_set import RecordSet
from ..plot_files import drawing
from .response_files import write_accelerogram

TABLES = ("spectra.csv", "fit.csv")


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
    return {"records": len(made.records), "target_pga": pga, "met": made.met, "rms_misfit": made.rms_misfit}


def write_record_set(folder: Path, made: RecordSet, feedback: Feedback, plot: bool = True) -> None:
    # A record travels without its tables, so its own header says whether the set was accepted.
    verdict = "matched to its target spectrum" if made.met else "of a set that DOES NOT MEET its target spectrum"
    for motion, _ in made.records:
        write_accelerogram(folder / "accelerograms", motion.name, motion, f"Synthetic record {verdict}")

    periods = np.append(0, CHECKED_PERIODS)
    spectra = {motion.name: np.append(motion.pga, spectrum) for motion, spectrum in made.records}
    mean = np.mean(list(spectra.values()), axis=0)
    tables = {
        "spectra.csv": {"period": periods, "target": made.target(periods), "mean": mean, **spectra},
        "fit.csv": fit_table(made),
    }
    for name, table in tables.items():
        write_csv(folder / name, list(table), zip(*table.values()))
    if plot:
        from .synthesis_plot import fit

        with drawing(feedback):
            fit(folder / "fit.png", made)
