"""The brief: one page for a programme officer, with no symbol and no file name.

Each sentence is built from a record, and is left out if the survey cannot support it.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import astuple, dataclass, field

from awarenet.caveats import Caveat
from awarenet.questionnaire.questions import Kind
from awarenet.report import non_users
from awarenet.report.advice import Advice, advice_of, to_measure_next
from awarenet.report.areas import priorities
from awarenet.report.focus import where_to_focus
from awarenet.report.numbers import percent, span
from awarenet.report.questions import Answered
from awarenet.report.results import SurveyResults
from awarenet.report.standing import standing
from awarenet.results.advice import AccessSource
from awarenet.results.import_summary import ReadingRecord
from awarenet.results.indicators import Topic
from awarenet.results.survey_tables import LikertItem

MOST_WORDS = 350
# The template holds the headings, the link to the evidence and the table's head.
_WORDS_OF_THE_FRAME, _WORDS_OF_THE_TABLE_HEAD = 49, 18
_INVENTED = "These data are invented, and describe no real place."
_LONGEST_TITLE = 110  # in characters
_LONGEST_QUOTATION = 40  # in words. A longer one is left out, because one that is cut short can lose its “not”.
_MOSTLY_RIGHT = 0.8
_NOTABLE_DIFFERENCE = 0.05


@dataclass
class Brief:
    title: str
    invented: str | None = None
    standing: list[str] = field(default_factory=list)
    advice: Advice = field(default_factory=Advice)
    focus: list[str] = field(default_factory=list)
    leading_focus: int = 0  # how many lines of `focus` are on non-users and groups, and so give way last
    trust: list[str] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    measure_next: list[str] = field(default_factory=list)

    @property
    def words(self) -> int:
        table_head = _WORDS_OF_THE_TABLE_HEAD if self.advice.choices else 0
        return _WORDS_OF_THE_FRAME + table_head + _count_words(astuple(self))

    def fit_to_one_page(self) -> None:
        """Leave out the least needed parts first. The report below has them, and no caveat is ever left out."""
        for parts, fewest in (
            (self.focus, 2),
            (self.measure_next, 1),
            (self.focus, max(self.leading_focus, 1)),
            (self.advice.choices, 2),
            (self.standing, 1),
            (self.focus, 0),
            (self.advice.effects, 0),
            (self.advice.choices, 0),
            (self.advice.reasons, 0),
        ):
            while self.words > MOST_WORDS and len(parts) > fewest:
                parts.pop()


def _count_words(part: object) -> int:
    if isinstance(part, list | tuple):
        return sum(map(_count_words, part))
    return len(part.split()) if isinstance(part, str) else 0


def brief_of(
    survey: SurveyResults, reading: ReadingRecord, questions: Sequence[Answered], title: str, invented: bool
) -> Brief:
    basis = survey.options_basis
    raised = {*reading.doubts, *survey.statistics.doubts}
    leading_focus = [*non_users.for_the_brief(survey), *(priorities(survey.by_area) or where_to_focus(survey))]
    brief = Brief(
        title="".join(textwrap.wrap(title, _LONGEST_TITLE, max_lines=1, placeholder="…")),
        invented=_INVENTED if invented else None,
        standing=standing(survey, reading),
        advice=advice_of(survey.options, basis),
        focus=[
            *leading_focus,
            *_wrong_answers(questions),
            *_wrong_beliefs(survey.likert_items, questions, reading),
        ],
        leading_focus=len(leading_focus),
        trust=_trust(survey, reading),
        caveats=[caveat.value for caveat in Caveat if caveat.name in raised],
        measure_next=to_measure_next(survey.options, basis) if survey.statistics.mentions_malaria else [],
    )
    brief.fit_to_one_page()
    return brief


def _wrong_answers(questions: Sequence[Answered]) -> list[str]:
    scored = [
        (question.mean.estimate, question)
        for question in questions
        if question.has_right_answers and question.mean and question.mean.estimate is not None
    ]
    return [
        f"On “{question.wording}”, {question.among} chose only {percent(score)} of the right answers."
        if question.kind is Kind.SEVERAL
        else f"On “{question.wording}”, {percent(1 - score)} of {question.among} did not answer correctly."
        for score, question in sorted(scored, key=lambda each: each[0])[:2]
        if score < _MOSTLY_RIGHT and len(question.wording.split()) <= _LONGEST_QUOTATION
    ]


def _wrong_beliefs(items: Sequence[LikertItem], questions: Sequence[Answered], reading: ReadingRecord) -> list[str]:
    said, among = [], {question.name: question.among for question in questions}
    for item in items:
        agreeing = (item.agree or 0) + (item.strongly_agree or 0)
        if item.item in reading.false_statements and item.item in among and agreeing > 1 - _MOSTLY_RIGHT:
            said.append(f"{percent(agreeing)} of {among[item.item]} wrongly agree with “{item.wording.rstrip('.')}”.")
    return said


def _trust(survey: SurveyResults, reading: ReadingRecord) -> list[str]:
    use, basis = survey.indicators.use, survey.options_basis
    is_selected = any(each.question is None for each in reading.filters)
    said = ["The survey's settings select only some of those who answered."] if is_selected else []
    if use is None:
        return [*said, "Answers are self-reported."]
    said.append(f"Net use is probably {span(use.lower, use.upper, percent)}, but people tend to overstate it.")
    if only_among := survey.statistics.use_only_among:
        said.append(f"It was measured only among {only_among}, and may not hold for others.")
    elif survey.statistics.use_is_of_someone_else:
        said.append("People answered for others, so it may not hold for everyone.")
    by_count = survey.indicators.of_topic(Topic.NETS).get("household_use")
    if by_count and abs(by_count.estimate - use.estimate) > _NOTABLE_DIFFERENCE:
        said.append(f"By the households' own counts, it is {percent(by_count.estimate)} of people.")
    if basis is None or basis.why_not:
        return said
    if basis.child_prevalence.is_assumed:
        is_known_in_areas = any(row.child_prevalence is not None for row in survey.by_area)
        unknown = "unknown overall" if is_known_in_areas else "unknown"
        said.append(f"Malaria in children is {unknown}, so the model tries 10% to 60% infected.")
    elif basis.child_prevalence.by_microscopy < basis.prevalence_used:
        said.append("Almost no child had malaria, which is below the model's range.")
    if basis.access_source is AccessSource.OWNERSHIP:
        said.append("Some owners may have too few nets, so a campaign may do less.")
    return said
