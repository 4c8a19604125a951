"""Lay a report's page out as a manuscript: the brief, methods, results, limitations, references and appendices."""

import io
import re
import zipfile
from collections.abc import Sequence
from copy import deepcopy
from datetime import UTC, datetime
from pathlib import Path

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Length, Mm, Pt, RGBColor
from lxml import html

from awarenet.report.section import Chapter, Part, Section
from awarenet.report.word.runs import Element, Look, add, write_equation, write_run, write_runs
from awarenet.report.word.tables import write_table
from awarenet.tables import atomic_write

_WIDTH, _LANDSCAPE_WIDTH, _TALLEST = Mm(160), Mm(247), Mm(215)
_NUMBERED = re.compile(r"(Figure|Table) (\d+)\.")
_BLOCKS = {"section", "div", "details"}
_ON_A_NEW_PAGE = {Chapter.METHODS, Chapter.MODELS, Chapter.APPENDIX}
_FIXED_DATE = datetime(2000, 1, 1, tzinfo=UTC)  # so that equal reports give equal bytes


def write_manuscript(path: Path, page: str, sections: Sequence[Section]) -> None:
    """`sections` are those that the page shows."""
    source = _parsed(page)
    manuscript = _Manuscript(path.parent, source.findtext(".//title"))
    # The page has the sliders at its front. In a manuscript their table follows the other results.
    in_order = sorted(sections, key=lambda section: section.part is Part.FRONT)
    for chapter in Chapter:
        if own := [section for section in in_order if section.chapter is chapter]:
            manuscript.add_chapter_heading(chapter)
        for section in own:
            manuscript.add_section(section, source.find(f".//div[@data-section='{section.name}']"))
    manuscript.save(path)


def write_document(path: Path, page: str) -> None:
    """A whole page, in its own order."""
    source = _parsed(page)
    manuscript = _Manuscript(path.parent, source.findtext(".//title"))
    manuscript.add_blocks(list(source.find(".//main")), top_level=1)
    manuscript.save(path)


def _parsed(page: str) -> Element:
    return html.fromstring(re.sub(r' src="data:[^"]*"', "", page))


class _Manuscript:
    def __init__(self, folder: Path, title: str) -> None:
        self.folder, self.document = folder, docx.Document()
        about = self.document.core_properties
        about.title, about.author, about.comments, about.last_modified_by = title[:255], "", "", ""
        about.created = about.modified = _FIXED_DATE
        layout = self.document.sections[0]
        layout.page_width, layout.page_height = Mm(210), Mm(297)
        layout.left_margin = layout.right_margin = Mm(25)
        layout.top_margin = layout.bottom_margin = Mm(20)
        _write_field(layout.footer.paragraphs[0]._p, "PAGE", "1")
        self._set_styles()
        self._end = self.document.element.body[-1]
        self._levels_up = 0  # how much higher the page's headings rank in the section that is being added

    def _set_styles(self) -> None:
        styles = self.document.styles
        styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10.5)
        styles["Normal"].paragraph_format.space_after, styles["Normal"].paragraph_format.line_spacing = Pt(6), 1.05
        for name in ("Title", "Heading 1", "Heading 2", "Heading 3", "Heading 4", "Caption"):
            styles[name].font.color.rgb = RGBColor(0x1D, 0x23, 0x29)
        styles["Title"].font.size, styles["Caption"].font.bold = Pt(20), False
        styles["Caption"].paragraph_format.space_before = Pt(6)
        cells = styles.add_style("Table Text", WD_STYLE_TYPE.PARAGRAPH)
        cells.base_style, cells.font.size = styles["Normal"], Pt(9)
        cells.paragraph_format.space_before = cells.paragraph_format.space_after = Pt(2)

    def _paragraph(self, style: str = "Normal", *flags: str) -> Element:
        """Made directly, since python-docx looks a style up anew for every paragraph, which is slow."""
        paragraph = add(self.document.element.body, "w:p")
        self._end.addprevious(paragraph)
        properties = add(paragraph, "w:pPr")
        add(properties, "w:pStyle", val=style)
        for flag in flags:
            add(properties, f"w:{flag}")
        return paragraph

    def save(self, path: Path) -> None:
        saved = io.BytesIO()
        self.document.save(saved)
        with atomic_write(path) as partial, zipfile.ZipFile(saved) as dated, zipfile.ZipFile(partial, "w") as undated:
            for part in dated.infolist():
                # The images are compressed already.
                method = zipfile.ZIP_STORED if part.filename.endswith(".png") else zipfile.ZIP_DEFLATED
                undated.writestr(zipfile.ZipInfo(part.filename, _FIXED_DATE.timetuple()[:6]), dated.read(part), method)

    def add_chapter_heading(self, chapter: Chapter) -> None:
        if chapter.value:
            flags = ["pageBreakBefore"] if chapter in _ON_A_NEW_PAGE else []
            write_run(self._paragraph("Heading1", *flags), chapter.value, Look())

    def add_section(self, section: Section, element: Element) -> None:
        """A section whose title is that of its chapter does not repeat it."""
        blocks = list(element)
        self.add_blocks(blocks[1:] if section.title and section.title == section.chapter.value else blocks, top_level=2)

    def add_blocks(self, blocks: Sequence[Element], top_level: int) -> None:
        """The highest of their headings, apart from a title, becomes a heading of `top_level`."""
        levels = [int(heading.tag[1]) for block in blocks for heading in block.iter("h2", "h3", "h4", "h5")]
        self._levels_up = min(levels, default=top_level) - top_level
        for block in blocks:
            self._add_block(block)

    def _add_block(self, block: Element) -> None:
        if "screen" in block.classes or block.tag in ("summary", "script"):
            return
        if "wide" in block.classes:
            self._add_on_landscape_pages(block.find("table"))
        elif block.tag in _BLOCKS:
            for child in block:
                self._add_block(child)
        elif re.fullmatch(r"h\d", block.tag):
            style = "Title" if block.tag == "h1" else f"Heading{int(block.tag[1]) - self._levels_up}"
            write_runs(self._paragraph(style), block)
        elif block.tag in ("ul", "ol"):
            for number, item in enumerate(block, 1):
                paragraph = self._paragraph("ListBullet" if block.tag == "ul" else "Normal")
                if block.tag == "ol":
                    write_run(paragraph, f"{number}. ", Look(small=True))
                write_runs(paragraph, item)
        elif block.tag == "figure":
            self._add_figure(block)
        elif block.tag == "table":
            self._add_table(block, _WIDTH)
        elif block.tag == "pre":
            for line in block.text_content().splitlines():
                write_run(self._paragraph("TableText"), line, Look(small=True))
        elif block.tag == "math":
            write_equation(self._paragraph(), block)
        elif block.text_content().strip():
            write_runs(self._paragraph(), block)

    def _add_table(self, table: Element, width: Length) -> None:
        if (caption := table.find("caption")) is not None:
            self._add_caption(caption, "keepNext")
        self._end.addprevious(write_table(self.document.element.body, table, width.twips))
        self._paragraph("TableText")

    def _add_on_landscape_pages(self, table: Element) -> None:
        """In Word, a paragraph that holds a page layout ends the part of the document that has that layout."""
        self._paragraph("TableText")[0].append(deepcopy(self._end))
        self._add_table(table, _LANDSCAPE_WIDTH)
        landscape = deepcopy(self._end)
        landscape.page_width, landscape.page_height = landscape.page_height, landscape.page_width
        landscape.orientation = WD_ORIENT.LANDSCAPE
        self._end.getprevious()[0].append(landscape)

    def _add_figure(self, figure: Element) -> None:
        self._paragraph("Normal", "keepNext")
        run = self.document.paragraphs[-1].add_run()
        picture = run.add_picture(str(self.folder / f"{figure.get('data-file')}.png"), width=_WIDTH)
        if picture.height > _TALLEST:
            picture.width, picture.height = picture.width * _TALLEST // picture.height, _TALLEST
        picture._inline.docPr.set("descr", figure.get("data-alt", ""))
        if (caption := figure.find("figcaption")) is not None:
            self._add_caption(caption)

    def _add_caption(self, caption: Element, *flags: str) -> None:
        """Its number is a field, so that Word can renumber it and refer to it."""
        paragraph, title = self._paragraph("Caption", *flags), caption.find("b")
        if title is not None and (numbered := _NUMBERED.match(title.text or "")):
            write_run(paragraph, f"{numbered[1]} ", Look(bold=True))
            _write_field(paragraph, f"SEQ {numbered[1]} \\* ARABIC", numbered[2], Look(bold=True))
            title.text = title.text[numbered.end(2) :]
        write_runs(paragraph, caption)


def _write_field(paragraph: Element, instruction: str, shown: str, look: Look | None = None) -> None:
    write_run(add(paragraph, "w:fldSimple", instr=instruction), shown, look or Look())
