"""What a map run keeps of its site response, in a folder of its own."""

from __future__ import annotations

from pathlib import Path

from ...sites.strong_motion.study import Study
from .response_files import ResponseFiles
from .synthesis_files import ON_ROCK, write_record_set


def write_response_folder(result: Path, study: Study, plots: bool) -> None:
    """The tables of every borehole, and the accelerograms of the most strongly shaken."""
    folder = result / "response"
    files = ResponseFiles(folder, study, (response.borehole.id for response in study.responses))
    files.write_tables()
    for response in study.strongest:
        files.write_accelerograms(response)
    if made := study.shaking.synthetic:
        write_record_set(folder / "synthetic", made, ON_ROCK, study.shaking.feedback, plots)
    if plots:
        files.write_plots([])
