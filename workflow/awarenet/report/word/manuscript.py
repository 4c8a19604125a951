"""Lay a report's page out as a manuscript: the brief, methods, results, limits and references."""

import io
import re
import struct
import zipfile
from datetime import UTC, datetime
from pathlib import Path

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Mm, Pt, RGBColor
from lxml import html

from awarenet.report.word.runs import Element, Look, add, write_equation, write_run, write_runs
from awarenet.report.word.tables import write_table
from awarenet.tables import atomic_write

# Each part of the page by its id, with the heading that it gets here if the page's will not do.
_ORDER = {
    "brief": "",
    "methods-text": "Methods",
    "survey": "Results of the survey",
    "models": "Results of the models",
    "limits-text": "Limitations",
    "references-text": "References",
    "quality-text": "Appendix: data quality",
}
_WIDTH, _TALLEST = Mm(160), Mm(215)
_NUMBERED = re.compile(r"(Figure|Table) (\d+)\.")
_BLOCKS = {"section", "div", "details"}
_NEW_YEAR_2000 = struct.pack("<HH", 0, (20 << 9) + (1 << 5) + 1)  # as a zip file holds a time and a date


def write_manuscript(path: Path, page: str) -> None:
    source = html.fromstring(re.sub(r' src="data:[^"]*"', "", page))
    manuscript = _Manuscript(path.parent, source.findtext(".//title"))
    for name, heading in _ORDER.items():
        if (part := source.get_element_by_id(name, None)) is not None:
            manuscript.add_part(part, heading)
    saved = io.BytesIO()
    manuscript.document.save(saved)
    with atomic_write(path) as partial:
        partial.write_bytes(_undated(saved))


class _Manuscript:
    def __init__(self, folder: Path, title: str) -> None:
        self.folder, self.document = folder, docx.Document()
        about = self.document.core_properties
        about.title, about.author, about.comments, about.last_modified_by = title[:255], "", "", ""
        about.created = about.modified = datetime(2000, 1, 1, tzinfo=UTC)
        layout = self.document.sections[0]
        layout.page_width, layout.page_height = Mm(210), Mm(297)
        layout.left_margin = layout.right_margin = Mm(25)
        layout.top_margin = layout.bottom_margin = Mm(20)
        _write_field(layout.footer.paragraphs[0]._p, "PAGE", "1")
        self._set_styles()
        self._end = self.document.element.body[-1]
        self._shallowest = 2  # the level of the page's heading that is Heading 1 here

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

    def add_part(self, part: Element, heading: str) -> None:
        is_within_a_part = part.tag == "div"
        self._shallowest = 3 if is_within_a_part else 2
        if heading:
            starts_a_page = ["pageBreakBefore"] * (heading == "Methods")
            write_run(self._paragraph("Heading1", *starts_a_page), heading, Look())
        for child in part:
            if not (heading and child.tag == f"h{self._shallowest}"):
                self._add_block(child)

    def _add_block(self, block: Element) -> None:
        if "screen" in block.classes or block.tag in ("summary", "script"):
            return
        if block.tag in _BLOCKS:
            for child in block:
                self._add_block(child)
        elif re.fullmatch(r"h\d", block.tag):
            level = int(block.tag[1]) - self._shallowest + 1
            is_of_the_brief = block.getparent().get("id") == "brief"
            write_runs(self._paragraph(f"Heading{level + is_of_the_brief}" if level > 0 else "Title"), block)
        elif block.tag in ("ul", "ol"):
            for number, item in enumerate(block, 1):
                paragraph = self._paragraph("ListBullet" if block.tag == "ul" else "Normal")
                write_run(paragraph, f"{number}. " * (block.tag == "ol"), Look(small=True))
                write_runs(paragraph, item)
        elif block.tag == "figure":
            self._add_figure(block)
        elif block.tag == "table":
            if (caption := block.find("caption")) is not None:
                self._add_caption(caption, "keepNext")
            self._end.addprevious(write_table(self.document.element.body, block, _WIDTH.twips))
            self._paragraph("TableText")
        elif block.tag == "math":
            write_equation(self._paragraph(), block)
        elif block.text_content().strip():
            write_runs(self._paragraph(), block)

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


def _undated(saved: io.BytesIO) -> bytes:
    """With one date on every part, so that equal reports give equal bytes."""
    content, archive = bytearray(saved.getvalue()), zipfile.ZipFile(saved)
    listed_at = archive.start_dir
    for part in archive.infolist():
        for position in (part.header_offset + 10, listed_at + 12):
            content[position : position + 4] = _NEW_YEAR_2000
        listed_at += 46 + len(part.filename.encode()) + len(part.extra) + len(part.comment)
    return bytes(content)
