"""Every row, column and sheet that holds numbers is used, carried to the results, or named here."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence

from ...errors import listing
from ...feedback import Feedback
from ...formats.tables import cells
from ...formats.tables.sheet import Cell, Row, Sheet
from ...language import Joined, Plural, Text
from ..layouts.across_columns import LAYOUT as ACROSS_COLUMNS
from ..table import Table
from ..values import typed

# Columns that can be done without, so that a header we do not know would pass unnoticed.
_RESEMBLES = {
    "density": r"(?i)плотн|densit|weight|масса|\bвес\b|[ργ]",
    "vs": r"(?i)(?<![^\W_])vs(?![ _]?30)|поперечн|shear.{1,6}vel",
    "water_depth": r"(?i)угв|упв|грунтовых вод|подземных вод|water.?(level|table)|groundwater",
}
# What surveyors compute from the columns that are read.
_DERIVED = re.compile(
    r"(?i)v ?[spр]\w? ?/ ?v ?[spр]|^hi? ?/ ?v|^ρi? ?[·*×] ?[hv]|пуассон|poisson|модуль (сдвига|юнга|упругости)"
    r"|(shear|young.?s?|bulk) modulus|^(g(max|0|d|д)?|[eе] ?(d|д|дин)|[μνµ])\s*($|[,(])"
)
# Words in a header, or in the title over a bare one, by which a column is not the quantity that it was taken for.
_P_WAVES, _S_WAVES = r"\bv[pр]\b|продольн|\b[pр].(wave|волн)", r"\bvs|поперечн|\bs.(wave|волн)|shear"
_OTHER_MEANINGS = {
    "vs": (_P_WAVES, _S_WAVES, Text("the velocity of P waves")),
    "density": (r"сух|частиц|скелет|\bdry|particle|ρ ?[ds]\b", "природн|bulk", Text("a dry or a particle density")),
    "water_depth": (r"отм|\bабс|elev", "глуб|depth", Text("an elevation")),
}
_SIGNATURE = re.compile(r"(?i)(составил|проверил|выполнил|исполнитель|(prepared|checked) by\b)")
_SAMPLE = 3000  # rows


def _is_number(cell: Cell) -> bool:
    return cell is not None and typed.with_unit(cell).value is not None


def _numbers_in(row: Row) -> int:
    return sum(map(_is_number, row.cells[:200]))


def _holds_numbers(table: Table, position: int) -> bool:
    """Whether most of what a column holds is numbers, and not merely the rows' own count."""
    distinct = dict.fromkeys(table.cells_at(position))
    filled = [cell for cell in distinct if not cells.is_blank(cell)][:_SAMPLE]
    numbers = [typed.with_unit(cell).value for cell in filled]
    counts_rows = len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))
    return sum(number is not None for number in numbers) * 2 > len(filled) and not counts_rows


def column_name(table: Table, position: int) -> Text:
    heading = table.headings[position] if position < len(table.headings) else None
    if heading and str(heading):
        return Text("“{name}”", name=str(heading))
    added = sum(each.place is None for each in table.headings)
    unnamed = heading or table.headings[0]._replace(place=position - added)
    return Text("column {letter} (no header)", letter=unnamed.letter)


def unused_columns(table: Table) -> list[int]:
    """With those to the right of the last header."""
    beyond = 0 if table.sheet.has_points or table.sheet.delimited else max(len(row.cells) for row in table.rows)
    positions = [*table.unused, *range(len(table.headings), beyond)]
    return [at for at in positions if any(row.at(at) is not None for row in table.rows)]


def what_was_not_used(table: Table) -> Text | None:
    """For a refusal."""
    names = [column_name(table, at) for at, _ in table.unrecognised if at in table.unused and _holds_numbers(table, at)]
    return Text("{table}: not used: {columns}.", table=table.label, columns=listing(names, 12)) if names else None


def _tell_of_lookalikes(table: Table, feedback: Feedback) -> set[int]:
    told = set()
    for name, resemblance in _RESEMBLES.items():
        is_lacking = not table.has(name, name.replace("_depth", "_elevation")) or (
            name == "vs" and ACROSS_COLUMNS in table.layouts
        )
        for position, heading in table.unrecognised if is_lacking else ():
            if re.search(resemblance, heading) and not _DERIVED.search(heading) and _holds_numbers(table, position):
                told.add(position)
                message = Text(
                    "{table}: “{column}” was not taken as {name}. If it is, give {--column:{name}={column}}."
                )
                feedback.warn(message.format(table=table.label, column=heading, name=name))
    return told


def _tell_of_guesses(table: Table, feedback: Feedback) -> None:
    guesses = []
    if table.has("vs") and table.candidates["vs"][0].rank > 1:
        guesses.append(("vs", Text("{table}: “{column}” was taken as the velocity of shear waves.")))
    if "b" in table.used:
        message = Text("{table}: “{column}” was taken as the dynamic coefficient, in place of the computed one.")
        guesses.append(("b", message))
    if "spt_n" in table.used and table.used["spt_n"].column.heading == "N":
        guesses.append(("spt_n", Text("{table}: “{column}” was taken as the blow count of the SPT.")))
    for name, (other, own, meaning) in _OTHER_MEANINGS.items():
        column = table.used[name].column if name in table.used else None
        words = " ".join([column.heading, *(table.notes if column.rank > 1 else ())]).casefold() if column else ""
        if re.search(other, words) and not re.search(own, words):
            message = Text(
                "{table}: “{column}” was taken as {name}, but its header or title says that it is {meaning}."
            )
            guesses.append((name, message.format(name=name, meaning=meaning)))
    for name, message in guesses:
        feedback.warn(message.format(table=table.label, column=table.candidates[name][0].heading))


def _is_a_signature(row: Row) -> bool:
    words = " ".join(str(cell) for cell in row.cells if cell is not None)
    return bool(_SIGNATURE.match(words)) and not _numbers_in(row)


def _tell_of_rows(table: Table, feedback: Feedback) -> None:
    by_sheet: dict[str, set[int]] = {}
    for where, row in table.passed_over:
        if not _is_a_signature(row):
            by_sheet.setdefault(where, set()).add(row.number)
    places = [(where, listing(sorted(rows))) for where, rows in by_sheet.items()]
    if len(places) > 3:
        each_sheet = [Text("{rows} ({table})", rows=rows, table=where) for where, rows in places]
        places = [(table.label, listing(each_sheet, 3))]
    for where, rows in places:
        feedback.warn(Text("{table}: passed over as totals or notes: rows {rows}.", table=where, rows=rows))
    if table.numberings:
        message = Text("{table}: passed over as the columns' numbers: rows {rows}.")
        feedback.warn(message.format(table=table.label, rows=listing(table.numberings)))
    if above := [row.number for row in table.above if _numbers_in(row) > 1]:
        message = Text("{table}: numbers above the header were not used: rows {rows}.")
        feedback.warn(message.format(table=table.label, rows=listing(above)))


def account_for_table(table: Table, carried: Collection[int], feedback: Feedback) -> None:
    """`carried` holds the positions of the columns that come out in the results as they are."""
    _tell_of_rows(table, feedback)
    _tell_of_guesses(table, feedback)
    told = _tell_of_lookalikes(table, feedback)
    # Coordinates that were not needed place the same boreholes again.
    spare = {column.position for name in ("x", "y", "lon", "lat") for column in table.candidates.get(name, ())}
    left = [at for at in unused_columns(table) if at not in {*carried, *told, *spare} and _holds_numbers(table, at)]
    left = [at for at in left if at >= len(table.headings) or not _DERIVED.search(str(table.headings[at]))]
    if left:
        feedback.warn(
            Plural(
                "{table}: a column holds numbers, but was not used: {columns}. If it is needed, name it with "
                "{--column:NAME=HEADER}.",
                "{table}: some columns hold numbers, but were not used: {columns}. If one is needed, name it with "
                "{--column:NAME=HEADER}.",
                n=len(left),
                table=table.label,
                columns=listing([column_name(table, at) for at in left], 12),
            )
        )


def left_out(sheets: Iterable[Sheet], found: Sequence[Table], used: Sequence[Table]) -> list[Text]:
    """The sheets, and the other tables on used sheets, that hold numbers which went nowhere."""
    labels = {sheet.label for table in used for sheet in table.sheets}
    taken = {(where, row.number) for table in used for where, row in table.passed_over}
    starts = {(table.sheet.label, table.header_row) for table in used}
    starts |= {start for table in used for start in table.joined_starts}
    places: list[Text] = []
    for sheet in sheets:
        if sheet.label not in labels and sum(_numbers_in(row) > 1 for row in sheet.rows[:100]) > 1:
            places.append(Joined("", [sheet.label]))
    for table in found:
        is_left = table.label in labels and table.header_row and (table.label, table.header_row) not in starts
        if is_left and any(_numbers_in(row) and (table.label, row.number) not in taken for row in table.rows[:100]):
            places.append(Text("{table}: the table at row {row}", table=table.label, row=table.header_row))
    return places
