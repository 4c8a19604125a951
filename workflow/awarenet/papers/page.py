"""The papers stage: the ledger, the figures and their page."""

from pathlib import Path

import pandas as pd

from awarenet.papers.figures import KINDS
from awarenet.papers.ledger import COLUMNS, FINDING_COLUMNS, findings, ledger
from awarenet.papers.paper import Paper
from awarenet.report.html import write_page
from awarenet.tables import write_table

CLAIMS = Path(__file__).with_name("claims")


def write_papers(folder: Path, seed: int) -> None:
    papers = [Paper(path, seed) for path in sorted(CLAIMS.glob("*.yaml"))]
    # The paper with a survey of its own, and so with printed ranges, comes first.
    papers.sort(key=lambda paper: not paper.contents.ranges)
    sections, lines, further = [], [], []
    for paper in papers:
        print(f"Reproducing {paper.contents.paper}.", flush=True)
        figures = []
        for figure in paper.contents.figures:
            title = f"Figure {figure.number}" if figure.number.isdigit() else figure.number
            path = folder / "figures" / f"{paper.name}-{title.lower().replace(' ', '-')}"
            KINDS[figure.kind](path, paper, figure)
            figures.append({"path": path, "title": title, "caption": figure.caption})
        own, ours = ledger(paper), findings(paper)
        lines += own
        further += ours
        sections.append(
            {
                "name": paper.name,
                "about": paper.contents,
                "model": paper.model.spec,
                "lines": own,
                "findings": ours,
                "figures": figures,
            }
        )
    write_table(folder / "ledger.csv", pd.DataFrame(lines, columns=COLUMNS))
    write_table(folder / "findings.csv", pd.DataFrame(further, columns=FINDING_COLUMNS))
    write_page(folder / "report.html", "papers.html", title="The four papers, reproduced", sections=sections)
