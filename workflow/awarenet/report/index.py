"""Every survey side by side, and the change between rounds."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from awarenet.report.figures.areas import draw_ranking
from awarenet.report.html import write_page
from awarenet.report.questions import batched, labelled
from awarenet.report.results import SurveyResults
from awarenet.report.rounds import wording
from awarenet.report.rounds.changes import Pair
from awarenet.report.rounds.differences import differences_between
from awarenet.results.indicators import IndicatorEstimate, Indicators, Theme, Topic
from awarenet.results.provenance import PROVENANCE
from awarenet.results.study_tables import ALL_SURVEYS, COMPARISONS, SurveyIndicator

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

    def like(self, example: IndicatorEstimate) -> IndicatorEstimate | None:
        """The title says which test or which nets, so an estimate with another title belongs in another column."""
        found = self.indicators.get(example.indicator)
        return found if found and found.title == example.title else None

    @property
    def access_gap(self) -> float | None:
        return 1 - self.access.estimate if self.access else None

    @property
    def use_gap(self) -> float | None:
        gap = self.indicators.use_gap
        return gap.estimate if gap else None


def write_index(
    results: Path, names: Sequence[str], failed: Sequence[str], pairs: Sequence[Pair], papers: bool
) -> None:
    """R0 is left out on purpose: places must not be ranked by it."""
    folders = {name: SurveyResults(results / "surveys" / name) for name in names}
    estimates = [
        SurveyIndicator(name, each.indicator, each.estimate, each.se, each.lower, each.upper, each.n, each.denominator)
        for name, folder in folders.items()
        for each in folder.indicators.values()
    ]
    ALL_SURVEYS.write(results, estimates)
    COMPARISONS.write(results, [change.comparison for pair in pairs for change in pair.changes.values()])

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
        pairs=pairs,
        wording=wording,
        differences_between=differences_between,
        papers=papers or (results / "papers" / "report.html").is_file(),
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
    examples: dict[tuple[str, str], IndicatorEstimate] = {}
    for survey in surveys:
        for name, estimate in survey.indicators.key_indicators().items():
            if estimate.theme is not Theme.SCORES and estimate not in (survey.indicators.use, survey.access):
                examples.setdefault((name, estimate.title), estimate)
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
