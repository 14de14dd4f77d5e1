"""A Word document of real headings, tables and captions, so that its numbering survives editing."""

from __future__ import annotations

import datetime
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ...formats.tables.writers import xml_text
from ...language import Text, say, voice
from ..findings import Table
from ..findings.formulas import Formula
from .equations import as_math

if TYPE_CHECKING:
    import docx.oxml
    import docx.oxml.ns
    import docx.shared
    import docx.text.paragraph
else:
    try:
        import docx
    except ImportError:  # inside QGIS
        from ...bundled import docx

TEXT_WIDTH_CM = 17.0
_TWIPS_PER_CM = 567
_NAMESPACE = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
_FONT = "Times New Roman"
_BLANK = "\ufdd0"  # a noncharacter, which no text of the user's holds
_REFERENCE = re.compile("\ufdd1(\\w+?)(\\d+)\ufdd1")  # the kind and number of a caption
_HEADING_NUMBERS = 90  # an id that the library's template does not use
_MOST_ROWS, _MOST_UNBROKEN_ROWS = 60, 16
_TABLE_POINTS = 9.5
_LOCALES = {"en": "en-GB", "ru": "ru-RU"}


def blank(what: object) -> str:
    """A highlighted place for what only the author knows. It may stand within any text."""
    return f"{_BLANK}[{what}]{_BLANK}"


def _runs(text: str, bold: bool = False, size: float | None = None) -> str:
    """`size` is in points, if it is not the style's."""
    runs = []
    for index, piece in enumerate(text.split(_BLANK)):
        look = ("<w:b/>" if bold else "") + (f'<w:sz w:val="{int(2 * size)}"/>' if size else "")
        if index % 2:
            look += '<w:highlight w:val="yellow"/>'
        parts = _REFERENCE.split(piece)
        for words, kind, number in zip(parts[::3], [*parts[1::3], ""], [*parts[2::3], ""]):
            run = f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{{}}</w:t></w:r>'.format
            runs.append(run(xml_text(words)) if words else "")
            if kind:
                runs += [_field_start(f"REF _Ref{kind}{number} \\h"), run(number), _field_mark("end")]
    return "".join(runs)


def _reference(kind: str, number: int) -> str:
    """A caption's number, to stand within any text. It follows that caption when the author adds another."""
    return f"\ufdd1{kind}{number}\ufdd1"


def _field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def _field_start(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
    return _field_mark("begin") + code + _field_mark("separate")


def _field(instruction: str, shown: object) -> str:
    return _field_start(instruction) + _runs(str(shown)) + _field_mark("end")


def _paragraph(style: str, content: str, settings: str = "") -> str:
    return f'<w:p {_NAMESPACE}><w:pPr><w:pStyle w:val="{style}"/>{settings}</w:pPr>{content}</w:p>'


def _column_widths(header: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[list[int], float | None]:
    """In twips. A column gets room for its longest word, and shares what is left by its longest cell.

    And a smaller size of type, if words would otherwise be broken.
    """
    needs, wants = [], []
    for column in zip(header, *rows):
        longest_word = max((len(word) for cell in column for word in cell.split(" ")), default=1)
        needs.append(min(longest_word, 22) + 2)
        wants.append(min(max(map(len, column[1:]), default=1), 70) + len(column[0]) / 4)
    character, total = 104, TEXT_WIDTH_CM * _TWIPS_PER_CM
    spare = max(0.0, total / character - sum(needs))
    extra = [max(want - need, 1.0) for need, want in zip(needs, wants)]
    shares = [need + spare * each / sum(extra) for need, each in zip(needs, extra)]
    size = None if spare else _TABLE_POINTS * total / character / sum(needs)
    return [round(total * share / sum(shares)) for share in shares], size


class Word:
    def __init__(self, title: str) -> None:
        self._document = docx.Document()
        self._counts: Counter[str] = Counter()
        self.equations: dict[str, str] = {}  # how to cite each formula, by its name
        self._headings: list[tuple[int, str]] = []
        self._section_numbers = [0, 0]
        self._contents_heading = None
        self._set_page()
        self._set_styles()
        self._number_headings()
        properties = self._document.core_properties
        properties.title, properties.author, properties.comments = re.sub(r"[^\w ,.:-]", " ", title)[:250], "", ""
        properties.created = properties.modified = datetime.datetime.now(datetime.timezone.utc).replace(tzinfo=None)
        for setting in self._document.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
            setting.set(docx.oxml.ns.qn("w:val"), "15")

    def _set_page(self) -> None:
        section, cm = self._document.sections[0], docx.shared.Cm
        section.page_width, section.page_height = cm(21), cm(29.7)
        section.left_margin, section.right_margin = cm(2.5), cm(1.5)
        section.top_margin = section.bottom_margin = cm(2)
        section.different_first_page_header_footer = True
        footer = section.footer.paragraphs[0]._p
        footer.addnext(docx.oxml.parse_xml(_paragraph("Footer", _field("PAGE", 2), '<w:jc w:val="center"/>')))
        footer.getparent().remove(footer)

    def _style(self, name: str, size: float, align: int, before: float, after: float, bold: bool = False) -> None:
        styles, points = self._document.styles, docx.shared.Pt
        if name not in styles:
            styles.add_style(name, 1).base_style = styles["Normal"]
        style = styles[name]
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):  # the template's blue theme
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size, style.font.bold = _FONT, points(size), bold
        spacing = style.paragraph_format
        spacing.alignment, spacing.space_before, spacing.space_after = align, points(before), points(after)
        spacing.line_spacing = 1.0 if size < 12 else 1.15

    def _set_styles(self) -> None:
        left, centre, both = 0, 1, 3
        self._style("Normal", 12, left, 0, 6)
        self._style("Body Text", 12, both, 0, 6)
        self._style("List Bullet", 12, both, 0, 4)
        self._style("Title", 20, centre, 130, 18, bold=True)
        self._style("Subtitle", 14, centre, 0, 14)
        self._style("Heading 1", 14, left, 18, 8, bold=True)
        self._style("Heading 2", 12, left, 12, 6, bold=True)
        self._style("TOC Heading", 14, left, 0, 8, bold=True)
        self._style("toc 1", 12, left, 4, 0)
        self._style("toc 2", 11, left, 0, 0)
        self._style("Caption", 11, left, 8, 4)
        self._style("Table Text", _TABLE_POINTS, left, 1, 1)
        self._style("Note", 10, both, 4, 8)
        styles = self._document.styles
        styles["Body Text"].paragraph_format.first_line_indent = docx.shared.Cm(1)
        styles["TOC Heading"].base_style = styles["Normal"]  # or it would be numbered
        styles["toc 2"].paragraph_format.left_indent = docx.shared.Cm(0.7)
        language = f'<w:lang {_NAMESPACE} w:val="{_LOCALES[voice().lang]}"/>'  # for the spelling checker
        styles["Normal"].element.rPr.append(docx.oxml.parse_xml(language))

    def _number_headings(self) -> None:
        levels = "".join(
            f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/>'
            f'<w:pStyle w:val="Heading{level + 1}"/><w:suff w:val="space"/><w:lvlText w:val="{pattern}"/></w:lvl>'
            for level, pattern in enumerate(("%1", "%1.%2"))
        )
        numbering = self._document.part.numbering_part.element
        scheme = f'<w:abstractNum {_NAMESPACE} w:abstractNumId="{_HEADING_NUMBERS}">{levels}</w:abstractNum>'
        numbering.insert(0, docx.oxml.parse_xml(scheme))
        number_id = numbering.add_num(_HEADING_NUMBERS).numId
        for level in (0, 1):
            settings = self._document.styles[f"Heading {level + 1}"].element.pPr.get_or_add_numPr()
            settings.get_or_add_ilvl().val, settings.get_or_add_numId().val = level, number_id

    def _add(self, xml: str) -> None:
        self._document.element.body.sectPr.addprevious(docx.oxml.parse_xml(xml))

    def paragraph(self, text: object, style: str = "BodyText", bold: bool = False) -> None:
        self._add(_paragraph(style, _runs(str(text), bold)))

    def note(self, text: object) -> None:
        self.paragraph(text, "Note")

    def bullets(self, items: Iterable[object]) -> None:
        for item in items:
            self.paragraph(item, "ListBullet")

    def heading(self, text: str, level: int = 1) -> None:
        chapter, section = self._section_numbers
        self._section_numbers = [chapter + 1, 0] if level == 1 else [chapter, section + 1]
        number = ".".join(map(str, self._section_numbers[:level]))
        mark = len(self._headings)
        self._headings.append((level, f"{number} {text}"))
        anchored = f'<w:bookmarkStart w:id="{mark}" w:name="_Toc{mark}"/>{_runs(text)}<w:bookmarkEnd w:id="{mark}"/>'
        self._add(_paragraph(f"Heading{level}", anchored, "<w:pageBreakBefore/>" if mark == 0 else ""))

    def contents(self) -> None:
        """The table of contents goes here. It is filled in on saving."""
        self._add(_paragraph("TOCHeading", _runs(say("Contents")), "<w:pageBreakBefore/>"))
        self._contents_heading = self._document.element.body.sectPr.getprevious()

    def space(self, millimetres: float) -> None:
        self._add(_paragraph("Normal", "", f'<w:spacing w:before="{round(millimetres / 10 * _TWIPS_PER_CM)}"/>'))

    def _numbered(self, kind: str, name: str) -> str:
        """The next number of a sequence. Its `name` is Word's own in that language, so that added captions go on."""
        self._counts[kind] += 1
        number, mark = self._counts[kind], 1000 + sum(self._counts.values())
        field = _field(f"SEQ {name} \\* ARABIC", number)
        return f'<w:bookmarkStart w:id="{mark}" w:name="_Ref{kind}{number}"/>{field}<w:bookmarkEnd w:id="{mark}"/>'

    def _cite_next(self, kind: str, lead: Text) -> None:
        text = lead.format(n=_reference(kind, self._counts[kind] + 1))
        self._add(_paragraph("BodyText", _runs(str(text)), "<w:keepNext/>"))

    def formulas(self, formulas: Iterable[Formula]) -> None:
        middle, right = (round(share * TEXT_WIDTH_CM * _TWIPS_PER_CM) for share in (0.5, 1))
        stops = f'<w:tabs><w:tab w:val="center" w:pos="{middle}"/><w:tab w:val="right" w:pos="{right}"/></w:tabs>'
        tab = "<w:r><w:tab/></w:r>"
        for formula in formulas:
            if not formula.equation:
                self.paragraph(formula)
                continue
            self._add(_paragraph("BodyText", _runs(f"{formula.lead}:"), "<w:keepNext/>"))
            number = _runs("(") + self._numbered("Equation", say("Equation")) + _runs(")")
            self._add(_paragraph("Normal", tab + as_math(formula.equation) + tab + number, stops))
            self.equations[formula.name] = f"({_reference('Equation', self._counts['Equation'])})"
            if formula.terms:
                self.paragraph(formula.terms)

    def table(self, lead: Text, table: Table | None, most: int = _MOST_ROWS) -> None:
        """After a sentence that cites it as {n}, and with its notes. One with no rows is its notes alone."""
        if table is None:
            return
        if table.length:
            self._cite_next("Table", lead)
            self._grid(table := table.first(most))
            self.note(" ".join(table.notes))  # even an empty one keeps the next text off the table's border
        elif table.notes:
            self.paragraph(" ".join(table.notes))

    def _grid(self, table: Table) -> None:
        label = _runs(say("Table") + " ") + self._numbered("Table", say("Table")) + _runs(f" — {table.title}")
        self._add(_paragraph("Caption", label, "<w:keepNext/>"))
        widths, size = _column_widths(table.header, table.rows)

        def row_xml(cells: Sequence[str], number: int) -> str:
            is_header = number == 0
            stays_with_next = is_header or number < table.length <= _MOST_UNBROKEN_ROWS
            content = ""
            for column, (cell, width) in enumerate(zip(cells, widths)):
                settings = "<w:keepNext/>" if stays_with_next else ""
                if is_header or column not in table.text_columns:
                    settings += '<w:jc w:val="center"/>'
                text = _paragraph("TableText", _runs(cell, is_header, size), settings)
                shape = f'<w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/>'
                content += f"<w:tc><w:tcPr>{shape}</w:tcPr>{text}</w:tc>"
            return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' if is_header else ''}</w:trPr>{content}</w:tr>"

        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        margins = '<w:tblCellMar><w:left w:w="55" w:type="dxa"/><w:right w:w="55" w:type="dxa"/></w:tblCellMar>'
        self._add(
            f'<w:tbl {_NAMESPACE}><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
            f'<w:tblLayout w:type="fixed"/>{margins}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>'
            f"{row_xml(table.header, 0)}{''.join(row_xml(row, n) for n, row in enumerate(table.rows, 1))}</w:tbl>"
        )

    def figure(self, lead: Text, caption: str, picture: bytes, width_cm: float = TEXT_WIDTH_CM) -> None:
        """After a sentence that cites it as {n}."""
        self._cite_next("Figure", lead)
        self._add(
            _paragraph("Normal", "", '<w:keepNext/><w:spacing w:before="120" w:after="0"/><w:jc w:val="center"/>')
        )
        holder = docx.text.paragraph.Paragraph(self._document.element.body.sectPr.getprevious(), self._document)
        holder.add_run().add_picture(io.BytesIO(picture), docx.shared.Cm(width_cm))
        label = _runs(say("Figure") + " ") + self._numbered("Figure", say("Figure")) + _runs(f" — {caption}")
        self._add(_paragraph("Caption", label, '<w:spacing w:before="40" w:after="200"/><w:jc w:val="center"/>'))

    def _fill_contents(self) -> None:
        """With links but no page numbers, which only a word processor can know: updating the field adds them."""
        if self._contents_heading is None:
            return
        for mark, (level, text) in reversed(list(enumerate(self._headings))):
            entry = f'<w:hyperlink w:anchor="_Toc{mark}">{_runs(text)}</w:hyperlink>'
            if mark == 0:
                entry = _field_start('TOC \\o "1-2" \\h') + entry
            if mark == len(self._headings) - 1:
                entry += _field_mark("end")
            self._contents_heading.addnext(docx.oxml.parse_xml(_paragraph(f"toc{level}", entry)))

    def save(self, path: Path) -> None:
        self._fill_contents()
        self._document.save(str(path))
