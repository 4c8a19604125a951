"""What the section on areas shows: its measures, and its sentences."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from awarenet.errors import plural
from awarenet.report.results import SurveyResults
from awarenet.report.sentences import denominators_in_words, listed
from awarenet.results.advice import Verdict
from awarenet.results.areas import PREVALENCES, AreaResult, main_prevalence_column
from awarenet.results.indicators import IndicatorEstimate, Topic
from awarenet.results.statistics import name_of_test

VERDICTS = {Verdict.NETS: "More nets", Verdict.CAMPAIGN: "A campaign", Verdict.UNCLEAR: "Unclear"}
_MOST_NAMED = 5


@dataclass(frozen=True)
class Measure:
    """A share that is given for each area. `column` is its name in `by_area.csv`, and `figure` that of any map."""

    column: str
    figure: str
    title: str
    denominator: str

    def of(self, row: AreaResult, end: str = "") -> float | None:
        """`end` is "_lower" or "_upper" for an end of the confidence interval."""
        value: float | None = getattr(row, self.column + end)
        return value

    def is_ever_given(self, rows: Sequence[AreaResult]) -> bool:
        """A figure without an interval comes from the user's table of areas."""
        return any(self.of(row) is not None and self.of(row, "_lower") is None for row in rows)


def measures_of(survey: SurveyResults) -> list[Measure]:
    """Those that any area has."""
    nets, rows = survey.indicators.of_topic(Topic.NETS), survey.by_area
    of_nets = {
        ("b", "map_use"): nets.use_by_people or nets.use,
        ("access", "map_access"): nets.access_or_ownership,
        ("use_gap", "map_use_gap"): nets.get("use_gap"),
    }
    measures = [Measure(*names, found.title, found.population) for names, found in of_nets.items() if found]
    main = main_prevalence_column(rows)
    for name, measured in zip(PREVALENCES, (nets.child_prevalence, nets.get("prevalence")), strict=True):
        measure = _prevalence(name, measured, survey)
        if name == main or measure.is_ever_given(rows):
            measures.append(replace(measure, figure="map_prevalence" if name == main else ""))
    return [measure for measure in measures if any(measure.of(row) is not None for row in rows)]


def _prevalence(name: str, measured: IndicatorEstimate | None, survey: SurveyResults) -> Measure:
    measure = Measure(name, "", "Malaria prevalence", "the people tested")
    if measured and not measure.is_ever_given(survey.by_area):
        return replace(measure, title=measured.title, denominator=measured.population)
    if name == "prevalence":
        return measure
    test = name_of_test(survey.areas.test_in_table if survey.areas else "microscopy")
    title = f"Child prevalence by {test}"
    is_one_test = measured is None or measured.title == title
    return replace(measure, title=title if is_one_test else "Child prevalence", denominator="children under five")


def has_given_figures(measures: Sequence[Measure], rows: Sequence[AreaResult]) -> bool:
    return any(measure.is_ever_given(rows) for measure in measures)


def denominators(measures: Sequence[Measure]) -> str:
    return denominators_in_words({measure.title: measure.denominator for measure in measures}, "area")


def priorities(rows: Sequence[AreaResult], most: int = _MOST_NAMED) -> list[str]:
    """A sentence that names the areas with the greatest need first, if there are any."""

    def need(row: AreaResult) -> float:
        return float(getattr(row, column) * (1 - (row.b or 0)))

    column = main_prevalence_column(rows)
    named = sorted((row for row in rows if row.is_priority), key=need, reverse=True)
    names = [row.area for row in named]
    if not names:
        return []
    others = [plural(len(names) - most, "more area")] if len(names) > most else []
    places = listed([*names[:most], *others])
    if any(getattr(row, f"{column}_lower") is None for row in named):
        return [f"By the figures supplied, malaria is high in {places}, where net use is low by more than chance."]
    return [f"Malaria is high and net use is low, by more than chance, in {places}."]


def were_compared(rows: Sequence[AreaResult]) -> bool:
    return sum(row.is_priority is not None for row in rows) > 1


def verdicts_in_words(rows: Sequence[AreaResult]) -> str | None:
    counts = Counter(row.verdict for row in rows if row.verdict)
    claims = {
        Verdict.NETS: "more nets are the better buy",
        Verdict.CAMPAIGN: "a campaign is the better buy",
        Verdict.UNCLEAR: "neither is clearly better",
    }
    said = [f"{claim} in {plural(counts[verdict], 'area')}" for verdict, claim in claims.items() if counts[verdict]]
    return f"At the stated prices, {listed(said)}." if said else None
