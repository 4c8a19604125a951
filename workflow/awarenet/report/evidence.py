"""The page that holds the models against the trials, and what a report says of how each model fared."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from awarenet.report.html import write_page
from awarenet.report.results import Folder


def write_evidence(folder: Path, trials: Sequence[Mapping[str, Any]]) -> None:
    from awarenet.report.figures.evidence import draw_evidence

    evidence = Folder(folder)
    draw_evidence(folder / "figures" / "predicted", evidence.table("predictions"))
    content = {"evidence": evidence, "errors": errors_of(evidence), "trials": trials}
    write_page(folder / "report.html", "evidence.html", title="The models against the evidence", **content)


def errors_of(evidence: Folder) -> dict[str, dict[str, Mapping[str, Any]]]:
    """By model, and then by what it was held against."""
    found: dict[str, dict[str, Mapping[str, Any]]] = {}
    for row in evidence.rows("errors"):
        found.setdefault(row["model"], {})[row["against"]] = row
    return found
