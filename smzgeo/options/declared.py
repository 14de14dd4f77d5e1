"""The groups of options as one. A stage that needs a single group asks for that group's class."""

from __future__ import annotations

from dataclasses import dataclass, fields

from .boreholes import BoreholeOptions
from .deliverables import DeliverableOptions
from .example import ExampleOptions
from .grid import GridOptions
from .hazard import HazardOptions
from .method import MethodOptions
from .motion import MotionOptions
from .option import Option
from .output import OutputOptions
from .overlays import OverlayOptions
from .recordings import RecordingOptions
from .spectrum import SpectrumOptions
from .surface import SurfaceOptions
from .synthesis import SynthesisOptions


@dataclass(frozen=True)
class Options(  # a dataclass lists its bases' fields last base first
    OutputOptions,
    DeliverableOptions,
    OverlayOptions,
    SynthesisOptions,
    SpectrumOptions,
    MotionOptions,
    SurfaceOptions,
    GridOptions,
    MethodOptions,
    HazardOptions,
    BoreholeOptions,
    RecordingOptions,
    ExampleOptions,
):
    pass


OPTIONS: dict[str, Option] = {each.name: each.metadata["option"]._replace(name=each.name) for each in fields(Options)}


def options_of(command: str) -> list[Option]:
    own = (option for option in OPTIONS.values() if command in option.commands)
    return [option._replace(**option.variants.get(command, {})) for option in own]
