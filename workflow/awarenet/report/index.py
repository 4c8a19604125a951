"""Every survey side by side, and the change between rounds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from awarenet.arrays import Ranged, margins_of_difference
from awarenet.report.figures.areas import draw_ranking
from awarenet.report.html import write_page
from awarenet.report.questions import batched, labelled
from awarenet.report.results import SurveyResults
from awarenet.results.indicators import IndicatorEstimate, Indicators, Theme, Topic
from awarenet.results.provenance import PROVENANCE
from awarenet.results.study_tables import ALL_SURVEYS, COMPARISONS, Comparison, SurveyIndicator

_FEWEST_TO_RANK = 5
_MOST_COLUMNS = 4


@dataclass(frozen=True)
class SurveyRow:
    name: str
    title: str
    link: str
    invented: bool
    n: int
    indicators: Indicators
    warnings: int

    @property
    def access(self) -> IndicatorEstimate | None:
        return self.indicators.access_or_ownership

    @property
    def access_gap(self) -> float | None:
        return 1 - self.access.estimate if self.access else None

    @property
    def use_gap(self) -> float | None:
        gap = self.indicators.use_gap
        return gap.estimate if gap else None


@dataclass(frozen=True)
class Change:
    comparison: Comparison
    before: IndicatorEstimate
    after: IndicatorEstimate


@dataclass(frozen=True)
class Rounds:
    before: str
    after: str
    changes: list[Change]
    is_scored_differently: bool = False


def write_index(
    results: Path, names: Sequence[str], failed: Sequence[str], compare: Sequence[tuple[str, str]], papers: bool
) -> None:
    """R0 is left out on purpose: places must not be ranked by it."""
    folders = {name: SurveyResults(results / "surveys" / name) for name in names}
    estimates = [
        SurveyIndicator(name, each.indicator, each.estimate, each.se, each.lower, each.upper, each.n, each.denominator)
        for name, folder in folders.items()
        for each in folder.indicators.values()
    ]
    rounds = [_rounds(before, after, folders) for before, after in compare]
    ALL_SURVEYS.write(results, estimates)
    COMPARISONS.write(results, [change.comparison for pair in rounds for change in pair.changes])

    surveys = [_survey_row(name, folder) for name, folder in folders.items()]
    _draw_ranking(results / "figures" / "ranking", surveys)
    write_page(
        results / "index.html",
        "index.html",
        title="All surveys",
        results=results,
        surveys=surveys,
        other_indicators=_other_indicators(surveys),
        failed=failed,
        rounds=rounds,
        papers=papers or (results / "papers" / "report.html").is_file(),
    )


def _rounds(before: str, after: str, folders: dict[str, SurveyResults]) -> Rounds:
    if before not in folders or after not in folders:
        return Rounds(before, after, [])
    old, new = folders[before], folders[after]
    changes = []
    for name, earlier in old.indicators.items():
        later = new.indicators.get(name)
        # One name can stand for different questions in two questionnaires.
        if later and later.label == earlier.label and (comparison := compared(before, after, earlier, later)):
            changes.append(Change(comparison, earlier, later))
    old_scores, new_scores = old.statistics.scores, new.statistics.scores
    differ = any(old_scores[name].scoring != new_scores[name].scoring for name in old_scores.keys() & new_scores.keys())
    return Rounds(before, after, changes, differ)


def compared(before: str, after: str, old: IndicatorEstimate, new: IndicatorEstimate) -> Comparison | None:
    """The difference between independent samples. Returns None if either has no confidence interval."""
    if old.lower is None or old.upper is None or new.lower is None or new.upper is None:
        return None
    difference = new.estimate - old.estimate
    down, up = margins_of_difference(
        Ranged(new.estimate, new.lower, new.upper), Ranged(old.estimate, old.lower, old.upper)
    )
    return Comparison(
        before=before,
        after=after,
        indicator=old.indicator,
        label=old.label,
        estimate_before=old.estimate,
        estimate_after=new.estimate,
        difference=difference,
        se=math.hypot(old.se, new.se),
        lower=difference - down,
        upper=difference + up,
    )


def _survey_row(name: str, folder: SurveyResults) -> SurveyRow:
    provenance = PROVENANCE.read(folder.path)
    return SurveyRow(
        name=name,
        title=provenance.title,
        link=f"surveys/{quote(name)}/report.html",
        invented=provenance.is_invented,
        n=folder.statistics.design.respondents,
        indicators=folder.indicators.of_topic(Topic.NETS, Topic.SCORE),
        warnings=provenance.outcome.warnings,
    )


def _other_indicators(surveys: Sequence[SurveyRow]) -> list[Sequence[IndicatorEstimate]]:
    """The key indicators that the first table lacks, a few to a table. A team's own scores do not compare."""
    examples: dict[str, IndicatorEstimate] = {}
    for survey in surveys:
        for name, estimate in survey.indicators.key_indicators().items():
            if estimate.theme is not Theme.SCORES and estimate not in (survey.indicators.use, survey.access):
                examples.setdefault(name, estimate)
    return batched(sorted(examples.values(), key=lambda each: list(Theme).index(each.theme)), _MOST_COLUMNS)


def _draw_ranking(path: Path, surveys: Sequence[SurveyRow]) -> None:
    for earlier in path.parent.glob(f"{path.name}.*"):
        earlier.unlink()

    use, access = [], []
    for survey in surveys:
        if survey.indicators.use:
            use.append(labelled(survey.name, survey.indicators.use))
            access.append(labelled(survey.name, survey.access) if survey.access else None)
    if len(use) >= _FEWEST_TO_RANK:
        draw_ranking(path, use, access)
