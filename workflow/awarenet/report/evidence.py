"""The page that compares the models with the trials."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from awarenet.report.figures.evidence import draw_evidence
from awarenet.report.html import write_page
from awarenet.report.results import EvidenceResults
from awarenet.results.advice import MODERN_TRIALS, PREDICTIONS, TrialDescription


def write_evidence(folder: Path, trials: Sequence[TrialDescription]) -> None:
    evidence = EvidenceResults(folder)
    draw_evidence(evidence.figures / "predicted", evidence.frame(PREDICTIONS))
    title = "The models against the evidence"
    newer = _newer_nets(evidence.frame(MODERN_TRIALS))
    write_page(folder / "report.html", "evidence.html", title=title, evidence=evidence, trials=trials, newer=newer)


@dataclass(frozen=True)
class _NewerNets:
    """How the predictions for newer nets fare. Both mappings are by the column of the predictions."""

    mean_error: dict[Hashable, float]
    mean_ratio: dict[Hashable, float]
    error_of_other_trials: float  # of taking the other trials' mean for the prediction


def _newer_nets(table: pd.DataFrame) -> _NewerNets:
    ratios, observed = table.select_dtypes("number"), table["observed"]
    mean_of_others = [observed[table["trial"] != trial].mean() for trial in table["trial"]]
    return _NewerNets(
        mean_error=ratios.sub(observed, axis=0).abs().mean().to_dict(),
        mean_ratio=ratios.mean().to_dict(),
        error_of_other_trials=(observed - mean_of_others).abs().mean(),
    )
