"""How a response was computed and how far to trust it, in the words of the summary, the plots and the reports."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...errors import listing
from ...language import Joined, Plural, Text
from ...options.declared import Options
from ...options.groups.motion import SOLVER_TITLES
from ...response.soils import curves_name
from ...soil.profile import Column

# Recorded over computed: 85 % of values lie between these. Measured in docs/response.md, "Which solver".
_BANDS = {
    "frequency-dependent": (1 / 2.5, 2.5),
    "equivalent-linear": (1.0, 5.0),
    "nonlinear": (1.0, 4.5),
    "masing": (1.1, 5.4),
}


def _model(options: Options) -> str:
    return "masing" if options.masing and options.solver == "nonlinear" else options.solver


def recorded_band(options: Options) -> tuple[float, float] | None:
    """None for a linear analysis, which was not compared with strong shaking."""
    return None if options.linear else _BANDS[_model(options)]


def solver_title(options: Options) -> Text:
    if options.linear:
        return Text("linear")
    return Text("nonlinear, with Masing's loops") if _model(options) == "masing" else SOLVER_TITLES[options.solver]


def _on_curves(options: Options, columns: Sequence[Column], is_corrected: bool) -> Text:
    darendeli = (
        Text("Darendeli 2001 with a strength") if is_corrected and not options.linear else Text("Darendeli 2001")
    )
    names = sorted({curves_name(layer) for column in columns for layer in column.layers})
    curves = Joined(", ", [darendeli if name == "darendeli" else name[:40] for name in names[:10]]) if names else "—"
    return Text("Solver: {solver}. Soil curves: {curves}.", solver=solver_title(options), curves=curves)


def _on_records(options: Options, given: list[str], is_scaled: bool) -> Iterator[Text]:
    if options.synthetic:
        yield Plural(
            "{n} synthetic record was matched to the rock spectrum.",
            "{n} synthetic records were matched to the rock spectrum.",
            n=options.synthetic,
        )
    if given:
        text = Text("Scaled to the rock PGA: {names}.") if is_scaled else Text("Taken as recorded: {names}.")
        if is_scaled and options.records_are_within:
            text = Text("Scaled to {pga:g} g: {names}.", pga=options.scale_pga)
        yield text.format(names=listing([name[:60] for name in given]))


def _on_input(options: Options, columns: Sequence[Column]) -> Text:
    least, greatest = (f"{round(extreme(column.depth for column in columns), 2):g}" for extreme in (min, max))
    depth = least if least == greatest else f"{least}–{greatest}"
    if options.records_are_within:
        return Text("The motion was applied at a depth of {depth} m, as recorded within the ground.", depth=depth)
    return Text("The motion was applied at a depth of {depth} m, as that of a rock outcrop.", depth=depth)


def described(
    options: Options, columns: Sequence[Column], given: list[str], is_scaled: bool, is_corrected: bool
) -> list[Text]:
    """`given` names the records that came from files."""
    said = [_on_curves(options, columns, is_corrected), *_on_records(options, given, is_scaled)]
    said.append(_on_input(options, columns))
    if band := recorded_band(options):
        text = Text("In strong earthquakes, 85 % of recorded values were {low:g} to {high:g} times this solver's.")
        said.append(text.format(low=band[0], high=band[1]))
    return said
