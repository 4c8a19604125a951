"""The papers stage, which writes the ledger, the findings, the figures and their page."""

from dataclasses import dataclass
from pathlib import Path

from awarenet.papers.figures import SavedFigure, draw
from awarenet.papers.ledger import findings, ledger
from awarenet.papers.paper import Paper
from awarenet.report.html import write_page
from awarenet.results.papers import FINDINGS, LEDGER, FindingRow, LedgerRow

CLAIMS = Path(__file__).with_name("claims")


@dataclass(frozen=True)
class Section:
    """One paper's part of the page. `name` is its anchor, and `label` gives its authors and year."""

    name: str
    label: str
    title: str
    citation: str
    summary: str
    note: str
    figures: list[SavedFigure]
    ledger: list[LedgerRow]
    findings: list[FindingRow]


def write_papers(folder: Path, seed: int) -> None:
    papers = [Paper(path, seed) for path in sorted(CLAIMS.glob("*.yaml"))]
    # The paper that has its own survey comes first. It is the only one with printed ranges.
    papers.sort(key=lambda paper: not paper.contents.ranges)
    sections = [_reproduce(paper, folder) for paper in papers]
    LEDGER.write(folder, [row for section in sections for row in section.ledger])
    FINDINGS.write(folder, [row for section in sections for row in section.findings])
    write_page(folder / "report.html", "papers.html", title="The four papers, reproduced", sections=sections)


def _reproduce(paper: Paper, folder: Path) -> Section:
    print(f"Reproducing {paper.contents.paper}.", flush=True)
    return Section(
        name=paper.name,
        label=paper.contents.paper,
        title=paper.model.spec.title,
        citation=paper.model.spec.citation,
        summary=paper.contents.summary,
        note=paper.contents.note,
        figures=[draw(folder / "figures", paper, figure) for figure in paper.contents.figures],
        ledger=ledger(paper),
        findings=findings(paper),
    )
