"""The chapters of results: the methods and their increments, and the maps."""

from __future__ import annotations

from ...language import Text, say
from ...options.maps import MAPS
from ..findings import Findings, Table, comparisons, conclusion, formulas, places
from ..findings.words import intensity_number, number
from ..sheet.files import map_figure
from .soils import rows_to_print
from .word import Word

_MAIN_MAP_MM, _OTHER_MAP_MM = 150, 100  # wide; two of the others share a page


def methods(word: Word, findings: Findings) -> None:
    if not findings.has_intensity:
        if findings.has_load:
            word.heading(say("Formulas"))
            word.formulas(formulas.of_soil(findings))
        return
    run = findings.run
    word.heading(say("Intensity increments"))
    word.paragraph(
        say(
            "The site's intensity is that of the reference ground plus the increment ΔI. The method adopted: {method}.",
            method=run.method.title,
        )
    )
    word.heading(say("Formulas"), 2)
    word.formulas([*formulas.of_soil(findings), *formulas.of_intensity(findings), *formulas.of_coefficients(findings)])
    word.table(Text("They are read from Table {n}."), formulas.reduction_table(findings))
    word.heading(say("Increments at the boreholes"), 2)
    columns = ["osr_intensity", *(method.column for method in run.methods), "intensity", "intensity_with_water"]
    table = places.worst_boreholes(findings, columns, rows_to_print(findings))
    word.table(
        Text("Table {n} gives the increments and the intensity."),
        table.titled(say("Increments by each method, the highest intensity first")),
    )
    word.table(Text("Table {n} compares the methods."), comparisons.methods(findings))
    word.table(Text("Table {n} lists the boreholes at which they differ most."), comparisons.disagreements(findings))


def _maps_to_show(findings: Findings) -> list[str]:
    """A single site has one load, which needs no map."""
    others = ("site_class", "f0", "rock_depth", *(() if findings.single_site else ("pga_adopted", "delta_i_std")))
    shown = (name for name in others if name in findings.maps and findings.run.statistics[name].count)
    return list(dict.fromkeys([findings.main_map, *shown]))


def maps(word: Word, findings: Findings) -> None:
    run = findings.run
    word.heading(say("Maps"))
    word.paragraph(
        say(
            "The soil's properties are interpolated between the boreholes, and the formulas are applied in each cell "
            "with that cell's hazard."
        )
    )
    if sentences := [*conclusion.at_boreholes(findings), *conclusion.against_the_region(findings)]:
        word.paragraph(" ".join(sentences))
    for name in _maps_to_show(findings):
        width = _MAIN_MAP_MM if name == findings.main_map else _OTHER_MAP_MM
        lead = Text("Figure {n} is the map “{title}”.", title=findings.map_title(name))
        word.figure(lead, findings.map_title(name), map_figure(findings, name, width), width / 10)
    rows = []
    for name in findings.maps:
        if name in run.written and run.statistics[name].count and name != "site_class":
            found = run.statistics[name].summary()
            write = intensity_number if name == "intensity" else number
            extremes = [write(found[key], MAPS[name].digits) for key in ("minimum", "mean", "maximum")]
            rows.append([findings.map_title(name), *extremes])
    header = [say("Map"), say("Least"), say("Mean"), say("Greatest")]
    table = Table.of_rows(say("The maps and their ranges"), header, rows)
    word.table(Text("Table {n} gives the range of each quantity that was mapped."), table)
