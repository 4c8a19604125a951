"""What a reader of the estimates must be warned of."""

from collections.abc import Iterator

from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.estimation.household_warnings import household_warnings
from awarenet.estimation.indicators.reliability import reliability
from awarenet.estimation.indicators.scores import REVERSED, question_scores
from awarenet.estimation.statistics import Statistics
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import is_catch_all
from awarenet.results.indicators import PARAMETERS, Topic
from awarenet.results.survey_tables import MARKED_BELOW
from awarenet.text import number

FEW_DF = 8
_OFTEN = 0.1
_ENOUGH_FOR_A_CORRELATION = 50_000


def estimation_warnings(statistics: Statistics) -> list[str]:
    said = [*_if_nothing_is_estimated(statistics), *_of_the_design(statistics), *_codes_for_sex(statistics)]
    if statistics.survey.tally is None:
        said += [*_against_the_rest(statistics), *_every_box_ticked(statistics), *household_warnings(statistics.survey)]
    return said


def _if_nothing_is_estimated(statistics: Statistics) -> Iterator[str]:
    """A team's own questionnaire may be about anything, so its questions are estimates enough."""
    survey, topics = statistics.survey, {Topic.NETS, Topic.SCORE}
    if not survey.questionnaire.shipped or any(
        statistics.families[name].topic in topics for name in statistics.estimates
    ):
        return
    unread = survey.import_summary.unread_columns
    passed_over = f" Columns such as {some(unread)} were not read." if unread else ""
    yield Caveat.MISREAD.warning(
        f"Nothing about nets, malaria or awareness was estimated.{passed_over} "
        "To describe your own questions, run awarenet draft on the survey's folder."
    )


def _of_the_design(statistics: Statistics) -> Iterator[str]:
    people, estimates, design = statistics.survey.people, statistics.estimates, statistics.design
    if statistics.survey.respondents < MARKED_BELOW:
        yield Caveat.FEW_PEOPLE.warning(
            f"With only {plural(statistics.survey.respondents, 'respondent')}, every estimate is rough."
        )
    if statistics.survey.tally is not None:
        yield Caveat.TOO_SURE.warning(
            "The data are counts. They cannot show differences between people or sites, and the intervals "
            "assume a simple random sample."
        )
    sites = next((len(grouping.labels) for grouping in statistics.groupings if grouping.name == "site"), 0)
    if sites > 1 and "cluster" not in people:
        yield Caveat.TOO_SURE.warning(
            f"The survey has {sites} sites but declares no clusters. If the sites were sampled, the intervals "
            "are too narrow: name the site's column as 'cluster' under 'columns' in survey.yaml."
        )
    main = [estimates[name] for name in [*PARAMETERS, *statistics.scores] if name in estimates]
    if "cluster" in people and (len(design.stratum) == 1 or any(found.ignores_clusters for found in main)):
        yield Caveat.FEW_PLACES.warning(
            "The answers come from one cluster, so the intervals describe that cluster alone."
        )
    elif "cluster" in people and design.df < FEW_DF:
        yield Caveat.FEW_PLACES.warning(
            f"There are only {len(design.stratum)} clusters, so the intervals are themselves uncertain."
        )
    if "omega_u" in estimates and "net_use" not in people:
        yield "Nobody was asked about net use, so all who said when they began to use a net are taken for users."


def _codes_for_sex(statistics: Statistics) -> Iterator[str]:
    sexes = next((grouping.labels for grouping in statistics.groupings if grouping.name == "sex"), ())
    if codes := [label for label in sexes if number(label) is not None]:
        meanings = ", ".join(f"{code}: ___" for code in codes)
        yield (
            f"The files do not say what the codes for sex mean ({some(codes)}). "
            f"Give their meanings in survey.yaml, as in answers: {{sex: {{{meanings}}}}}."
        )


def _against_the_rest(statistics: Statistics) -> Iterator[str]:
    survey = statistics.survey
    rows, shipped = slice(None, None, len(survey.people) // _ENOUGH_FOR_A_CORRELATION + 1), survey.questionnaire.shipped
    against: list[str] = []
    for name, score in statistics.scores.items():
        if name == REVERSED or (shipped and name != "M"):
            continue
        if not isinstance(found := reliability(question_scores(survey, score, rows)), str):
            limit = -2 / found.n**0.5  # beyond what chance gives
            against += [question for question, correlation in found.item_rest.items() if correlation < limit]
    names = some(dict.fromkeys(against), 6)
    if against and shipped:
        yield Caveat.SCORING.warning(
            f"Answers to {names} run against the other statements, and were not flipped. "
            "To reverse a statement, list it under likert: reverse in survey.yaml."
        )
    elif against:
        yield Caveat.SCORING.warning(
            f"Answers to {names} run against the rest of their score, and were not flipped. "
            "Check the right answers, the order of the scale and `reverse` in the questionnaire."
        )


def _every_box_ticked(statistics: Statistics) -> Iterator[str]:
    for question in statistics.survey.asked.values():
        if question.kind is not Kind.SEVERAL or not question.right:
            continue
        # One who ticks whatever is offered does not add "other", "none" or "don't know".
        boxes = {i for i, label in enumerate(question.choices.labels) if not is_catch_all(label)}
        boxes = boxes - {question.choices.unlisted} | set(question.right)
        every, answers = sum(1 << i for i in boxes), statistics.survey.answers(question.column)
        ticked_all, answered = ((answers >= 0) & (answers & every == every)).sum(), (answers >= 0).sum()
        if len(boxes) > len(question.right) and ticked_all > max(_OFTEN * answered, 2):
            yield Caveat.SCORING.warning(
                f"{ticked_all / answered:.0%} of those who answered {question.name} ticked every box. "
                "That scores full marks, so its score may overstate what people know."
            )
