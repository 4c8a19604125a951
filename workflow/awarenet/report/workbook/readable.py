"""The sheets that are meant to be read: words in place of names, percentages, and groups side by side."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Protocol

from awarenet.questionnaire.questions import Kind
from awarenet.report.areas import VERDICTS, denominators, measures_of
from awarenet.report.associations import Explained
from awarenet.report.content import Report
from awarenet.report.indicators import reported_with_scores
from awarenet.report.questions import Answered
from awarenet.report.sentences import in_a_sentence
from awarenet.report.workbook.writing import Formatted, Heading, Sheet
from awarenet.results.areas import AreaFlag, AreaResult
from awarenet.results.indicators import Source, Unit
from awarenet.results.survey_tables import SUPPRESSED_BELOW, SubgroupEstimate

Cells = Sequence[object]
_PATTERNS = {Unit.SHARE: "0.0%", Unit.POINTS: "0.00", Unit.PER_DAY: "0.00000", Unit.NUMBER: "#,##0.00"}
_WITH_CI = ("Estimate", "95% CI, from", "95% CI, to")
_MOST_SIDE_BY_SIDE = 50
_DOLLARS = '"$"#,##0.00'
_FLAGS = {
    AreaFlag.SUPPRESSED: "Withheld, because n is under 25.",
    AreaFlag.IMPRECISE: "Imprecise, because it has few clusters.",
    AreaFlag.SMALL: "n is under 50.",
}


class _Estimated(Protocol):
    @property
    def estimate(self) -> float | None: ...
    @property
    def lower(self) -> float | None: ...
    @property
    def upper(self) -> float | None: ...


def readable_sheets(report: Report) -> Iterator[Sheet]:
    note = "Estimates are weighted, and counts are not." if report.statistics.design.weighted else ""
    if indicators := reported_with_scores(report.survey):
        rows: list[Cells] = [
            [each.title, each.population, _count(each.n), each.n_counts.value, *_with_ci(each, each.unit)]
            for each in indicators.values()
        ]
        headers = ["Indicator", "Denominator", "n", "n counts", *_WITH_CI]
        yield Sheet("Key results", "The key indicators and scores", [headers], rows, note)
    for name, about, are_groups in (
        ("Who was surveyed", "The characteristics of those surveyed", True),
        ("Each question", "The answers to each question", False),
    ):
        if questions := [each for each in report.questions if each.is_group == are_groups]:
            rows = [row for question in questions for row in _answer_rows(question)]
            yield Sheet(name, about, [["Question and answers", "Denominator", "Count", *_WITH_CI]], rows, note)
    yield from _by_group(report)
    yield from _by_area(report)
    if report.explained:
        ratios = [header for kind in ("Crude", "Adjusted") for header in (f"{kind} odds ratio", *_WITH_CI[1:])]
        rows = [row for explained in report.explained for row in _odds_ratio_rows(explained)]
        headers = ["Outcome and factor", "n", "With the outcome", *ratios, "P", "Note"]
        yield Sheet("Odds ratios", "The factors associated with each outcome", [headers], rows, note)


def _count(value: int | None) -> Formatted:
    return Formatted(value, "#,##0")


def _with_ci(found: _Estimated, unit: Unit) -> Cells:
    return [Formatted(value, _PATTERNS[unit]) for value in (found.estimate, found.lower, found.upper)]


def _answer_rows(question: Answered) -> Iterator[Cells]:
    yield [Heading(question.wording), question.among_in_full.partition(" ")[2], _count(question.n)]
    if question.mean and (spread := question.spread):
        yield ["Mean", None, None, *_with_ci(question.mean, Unit.NUMBER)]
        statistics = {
            "Standard deviation": spread.sd,
            "Lower quartile": spread.lower_quartile,
            "Median": spread.median,
            "Upper quartile": spread.upper_quartile,
        }
        yield from ([name, None, None, Formatted(value, _PATTERNS[Unit.NUMBER])] for name, value in statistics.items())
    for answer in question.given:
        yield [answer.label + (" ✓" if answer.right else ""), None, _count(answer.count), *_with_ci(answer, Unit.SHARE)]


def _by_group(report: Report) -> Iterator[Sheet]:
    survey = report.survey
    by_grouping: dict[str, dict[str, dict[str, SubgroupEstimate]]] = defaultdict(lambda: defaultdict(dict))
    for row in survey.subgroups:
        by_grouping[row.by][row.group][row.indicator] = row
    note = "Each n is that of its own cell. An estimate with n under 25 is withheld. The sheet “subgroups” has the CIs."
    for by, groups in by_grouping.items():
        label, names = survey.label_of(by), ["All", *(survey.label_of_answer(by, group) for group in groups)]
        rows = list(_side_by_side(report, list(groups.values())))
        if rows and len(groups) <= _MOST_SIDE_BY_SIDE:
            headers = ["Indicator or answer", "Denominator", *names, *(f"n, {name}" for name in names)]
            about = f"The key indicators and each answer, by “{label}”"
            yield Sheet(f"By {in_a_sentence(label)}", about, [headers], rows, note)


def _side_by_side(report: Report, groups: Sequence[Mapping[str, SubgroupEstimate]]) -> Iterator[Cells]:
    survey = report.survey

    def figures(name: str) -> Cells:
        overall, found = survey.indicators[name], [group.get(name) for group in groups]
        if not any(each and each.estimate is not None for each in found):
            return []
        filled = [each if each and each.n else None for each in (overall, *found)]
        estimates = [each and _or_withheld(each.estimate, each.n, overall.unit) for each in filled]
        return [*estimates, *(each and _count(each.n) for each in filled)]

    for each in reported_with_scores(survey).values():
        if cells := figures(each.indicator):
            yield [each.title, each.population, *cells]
    last_question = None
    for row in survey.answers:
        if (row.count or (row.kind is Kind.NUMBER and row.n)) and (cells := figures(row.indicator)):
            if row.question != last_question:
                yield [Heading(row.wording), survey.indicators[row.indicator].denominator]
            last_question = row.question
            yield [row.answer_as_asked or "Mean", None, *cells]


def _or_withheld(estimate: float | None, n: int, unit: Unit) -> object:
    return "withheld" if estimate is None and n < SUPPRESSED_BELOW else Formatted(estimate, _PATTERNS[unit])


def _by_area(report: Report) -> Iterator[Sheet]:
    if not (measures := measures_of(report.survey)):
        return
    advice = {
        "Change in cases with more nets": ("more_nets_cases_change", "0%"),
        "Change in cases with a campaign": ("awareness_cases_change", "0%"),
        "Change in cases with better nets": ("better_nets_cases_change", "0%"),
        "Cost per extra user, nets": ("more_nets_cost_per_user", _DOLLARS),
        "Cost per extra user, campaign": ("awareness_cost_per_user", _DOLLARS),
        "Cost per case averted, more nets": ("more_nets_cost_per_case", _DOLLARS),
        "Cost per case averted, campaign": ("awareness_cost_per_case", _DOLLARS),
        "Cost per case averted, better nets": ("better_nets_cost_per_case", _DOLLARS),
    }
    areas = report.survey.by_area
    advice = {title: each for title, each in advice.items() if any(getattr(row, each[0]) is not None for row in areas)}
    rows: list[Cells] = [
        [
            row.area,
            _count(row.n),
            *(Formatted(each.of(row, end), "0.0%") for each in measures for end in ("", "_lower", "_upper")),
            *(Formatted(getattr(row, column), pattern) for column, pattern in advice.values()),
            VERDICTS[row.verdict] if row.verdict else None,
            " ".join(_remarks_on(row)),
        ]
        for row in areas
    ]
    estimates = [header for each in measures for header in (each.title, *_WITH_CI[1:])]
    headers = ["Area", "n", *estimates, *advice, "Better buy", "Note"]
    yield Sheet("Each area", "The estimates and the advice for each area", [headers], rows, denominators(measures))


def _remarks_on(row: AreaResult) -> Iterator[str]:
    if row.flag:
        yield _FLAGS[row.flag]
    if row.prevalence_source is Source.ASSUMED:
        yield "The model assumes the prevalence."
    if row.note:
        yield row.note


def _odds_ratio_rows(explained: Explained) -> Iterator[Cells]:
    yield [Heading(f"Outcome: {explained.label}, among {explained.outcome.denominator}")]
    for factor in explained.factors:
        yield [Heading(factor.label), *[None] * 8, Formatted(factor.p_value, '[<0.001]"< 0.001";0.000')]
        for row in factor.rows:
            crude = row.odds_ratio, row.odds_ratio_lower, row.odds_ratio_upper
            ratios = [
                Formatted(each, "0.00") for each in (*crude, row.adjusted, row.adjusted_lower, row.adjusted_upper)
            ]
            is_reference = row.odds_ratio == 1 and row.odds_ratio_lower is None
            note = row.note or ("Reference" if is_reference else None)
            yield [factor.level_of(row), _count(row.n), Formatted(row.share, "0.0%"), *ratios, None, note]
