"""The page that compares the models with the trials."""

from collections.abc import Sequence
from pathlib import Path

from awarenet.report.figures.evidence import draw_evidence
from awarenet.report.html import write_page
from awarenet.report.results import EvidenceResults
from awarenet.results.advice import PREDICTIONS, TrialDescription


def write_evidence(folder: Path, trials: Sequence[TrialDescription]) -> None:
    evidence = EvidenceResults(folder)
    draw_evidence(evidence.figures / "predicted", evidence.frame(PREDICTIONS))
    title = "The models against the evidence"
    write_page(folder / "report.html", "evidence.html", title=title, evidence=evidence, trials=trials)
