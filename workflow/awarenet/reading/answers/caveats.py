"""Say what was assumed in reading the answers, and what is missing from them."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.choices import AGREEMENT, MISSING
from awarenet.questionnaire.questions import Kind, Question, Questionnaire, unpack_numbers
from awarenet.questionnaire.vocabulary import COUNTS, DONT_KNOW, MISSING_CODE, NO_ANSWER, UNREADABLE
from awarenet.reading.answers.labelled_codes import names_its_amount, says_no_answer
from awarenet.reading.answers.proposals import quoted
from awarenet.reading.answers.schema import USUAL_CODES
from awarenet.reading.files.sheet import distinct, where
from awarenet.reading.filters import report_filters
from awarenet.reading.issue_log import BARE_LIKERT, IssueLog
from awarenet.reading.layout.headers import HeaderIndex
from awarenet.reading.layout.matching import BY_SETTINGS
from awarenet.reading.privacy import in_message
from awarenet.reading.table import Table
from awarenet.results.import_summary import AnswerCount
from awarenet.text import key, number

_ENOUGH_TO_SEE_THE_SCALE = 100
_FIRST_ROWS = 20_000


def state_caveats(
    tables: Sequence[Table], counts: Sequence[AnswerCount], questionnaire: Questionnaire, issue_log: IssueLog
) -> None:
    for table in tables:
        _say_what_was_assumed(table, questionnaire, issue_log)
        _say_if_a_dictionary_runs_backwards(table, questionnaire, issue_log)
        _say_if_part_of_the_scale_is_unused(table, questionnaire, issue_log)
        _say_if_numbers_may_be_codes(table, questionnaire, issue_log)
        _say_if_shipped_codes_were_assumed(table, questionnaire, issue_log)
    report_filters(tables, questionnaire, issue_log)
    _say_how_dont_know_counts(tables, questionnaire, issue_log)
    _say_how_many_are_missing(counts, any(map(_has_labelled_codes, tables)), issue_log)
    found = {questionnaire.by_name[count.question].column for count in counts}
    _say_if_awareness_lacks_questions(found, questionnaire, issue_log)
    # The estimators judge blanks beside a household's counts, since a skipped question counts as zero there.
    judged_later = set(COUNTS)
    if "nets" in found and any(table.is_roster and "net_use" in table.answers for table in tables):
        judged_later.add("net_use")
    _say_if_nonresponse_is_high(_often_unanswered(counts, questionnaire, judged_later), found, issue_log)
    _say_what_nobody_answered(counts, questionnaire, issue_log)


def _say_what_was_assumed(table: Table, questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    assumed = [questionnaire.questions[column] for column, which in table.assumed.items() if which.any()]
    if any(question.choices.is_agreement for question in assumed):
        issue_log.note(*BARE_LIKERT)
    for question in (question for question in assumed if not question.choices.is_agreement):
        names, codes = question.choices.names, question.choices.usual_codes
        one, zero = names[codes["1"]], names[codes["0"]]
        issue_log.note(f"{question.name} holds bare codes.", f"1 was read as {one} and 0 as {zero}.")


def _say_if_shipped_codes_were_assumed(table: Table, questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    """A column that survey.yaml names in place of a standard variable may have codes of its own."""
    matches = table.layout.matches
    for question in (questionnaire.questions[column] for column in table.answers if questionnaire.shipped):
        column, written = question.column, question.choices.written
        if not written or matches.how[column] != BY_SETTINGS:
            continue
        explained = {*table.labels[column], *map(key, table.settings.answers.get(question.name, {}))}
        bare = {
            key(cell) for cell in distinct(table.raw[column][table.counted]) if number(cell) is not None
        } - explained
        is_standard = HeaderIndex(table.layout.headers).find(question.headers) == matches.columns[column]
        if not is_standard and (codes := sorted(bare & written.keys() - question.choices.usual_codes.keys())):
            names = [*question.choices.names, MISSING]
            meanings = some(f"{code} as {names[max(written[code], -1)]}" for code in codes)
            issue_log.warn(
                f"'{table.header(column)}' has codes without labels, which were read like those of "
                f"{question.headers[0]}: {meanings}.",
                f"If they mean something else, give their meanings under answers: {question.name} in survey.yaml.",
                table.name,
                caveat=Caveat.MISREAD,
            )


def _say_if_a_dictionary_runs_backwards(table: Table, questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    """A dictionary is a file of its own, so it may be of another version of the form."""
    backwards = []
    for column in table.answers:
        choices, labels = questionnaire.questions[column].choices, table.labels.get(column, {})
        meanings = {code: choices.find(label) for code, label in labels.items() if code in choices.usual_codes}
        is_unusual = any(meaning not in (None, choices.usual_codes[code]) for code, meaning in meanings.items())
        if is_unusual and table.layout.matches.columns[column][0] in table.layout.sheet.from_dictionary:
            backwards.append(table.short_header(column))
    if backwards:
        issue_log.warn(
            f"the data dictionary runs the codes of {some(backwards, 6)} backwards from the usual, and was followed.",
            "Check that it is the dictionary of this version of the form.",
            table.name,
            caveat=Caveat.MISREAD,
        )


def _say_if_part_of_the_scale_is_unused(table: Table, questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    rows = table.kept[:_FIRST_ROWS]
    given = np.array(
        [table.answers[column][rows] for column in questionnaire.statements if column in table.answers], int
    )
    seen = np.bincount(given[given >= 0], minlength=5)
    lacking = [AGREEMENT.labels[end].lower() for end in (0, 4) if not seen[end]]
    if seen.sum() and (len(lacking) == 2 or (lacking and seen.sum() >= _ENOUGH_TO_SEE_THE_SCALE)):
        issue_log.warn(
            f"nobody answered {' or '.join(lacking)}, so the answers cover only part of the five-point scale.",
            "They are scored as usual, and the mean score may not compare with that of other surveys.",
            table.name,
            caveat=Caveat.SCORING,
        )


def _say_if_numbers_may_be_codes(table: Table, questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    for question in (questionnaire.questions[column] for column in table.answers):
        if question.kind is not Kind.NUMBER:
            continue
        answers, labels = table.answers[question.column][table.kept], table.labels[question.column]
        stated = table.settings.answers.get(question.name, {})
        if codes := _possible_codes(question, answers, {code: labels[code] for code in labels.keys() - stated}):
            issue_log.warn(
                f"{some(f'{value:g}' for value in codes)} counted in the mean of {question.name}, and may be a code.",
                "If so, give the question a `range` that leaves it out.",
                table.name,
                caveat=Caveat.MISREAD,
            )
        _say_which_labelled_codes_were_left_out(table, question, issue_log)
        if invalid := int((answers == UNREADABLE).sum()):
            problem = f"the mean of {question.name} goes without {plural(invalid, 'answer')} that could not be read."
            hint = "See issues.csv: answers such as 13+ all lie at one end."
            if question.uncounted_cells:
                hint = f"See issues.csv, and give each cell as yes or no under answers: {question.name} in survey.yaml."
            issue_log.warn(problem, hint, table.name, caveat=Caveat.MISREAD)


def _say_which_labelled_codes_were_left_out(table: Table, question: Question, issue_log: IssueLog) -> None:
    """A label such as "absent" leaves no doubt. One such as "too many to count" may stand for an amount."""
    labels, is_code = table.labels[question.column], table.answers[question.column] == MISSING_CODE
    cells = distinct(table.raw[question.column][table.counted & is_code]) if labels else []
    codes = {code: labels[code] for cell in cells if (code := cell.strip()) in labels}
    if codes:
        described = some(f"{code} ({in_message(label)})" for code, label in codes.items())
        problem = f"the mean of {question.name} leaves out the labelled code{'s' * (len(codes) > 1)} {described}."
        doubtful = [code for code, label in codes.items() if not says_no_answer(label) and code not in NO_ANSWER]
        if doubtful:
            line = f"answers: {{{quoted(question.name)}: {{{doubtful[0]}: {doubtful[0]}}}}}"
            hint = f"If a code stands for an amount, give that amount in survey.yaml, as in {line}."
            issue_log.warn(problem, hint, table.name, caveat=Caveat.LEFT_OUT)
        else:
            issue_log.note(problem, "issues.csv lists the rows.", table.name)


def _possible_codes(question: Question, answers: Array, labels: Mapping[str, str]) -> list[float]:
    """The valid numbers that look like codes: usual codes beyond all other answers, and labels of doubtful sense."""
    values = np.sort(unpack_numbers(pd.unique(answers[answers >= 0])))
    has_range = np.isfinite(question.limits[0])
    is_code = np.isin(values, [] if has_range else [*USUAL_CODES, -1])
    others = values[~is_code]
    is_suspect = is_code & ((values > 1.15 * others.max(initial=0)) | (values < min(others.min(initial=0), 0)))
    if len(labels) < len(values) / 2:  # Only a few values have labels, as the ends of a rating do.
        coded = ((number(code), label) for code, label in labels.items() if code not in ("1", "5", "10"))
        is_suspect |= np.isin(values, [code for code, label in coded if code and not names_its_amount(code, label)])
    return list(values[is_suspect].tolist())


def _say_how_dont_know_counts(tables: Sequence[Table], questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    def was_dropped(table: Table, column: str) -> bool:
        said = where(table.text(column), lambda cell: key(cell) in DONT_KNOW)
        return bool((said & table.counted & (table.answers[column] < 0)).any())

    questions = questionnaire.questions.values()
    dropped = [
        q.name for q in questions if q.right and any(was_dropped(t, q.column) for t in tables if q.column in t.answers)
    ]
    if dropped:
        issue_log.warn(
            f"“Don't know” is not among the listed answers to {some(dropped, 6)}, so those who said it are left out.",
            "That raises the share who are right. List it, to count it as not right.",
            caveat=Caveat.SCORING,
        )
    scales = [question for question in questions if question.kind is Kind.SCALE]
    if ends := [q.name for q in scales if any(key(q.choices.labels[end]) in NO_ANSWER for end in (0, -1))]:
        issue_log.warn(
            f"An answer such as “don't know” ends the scale of {some(ends, 6)}, so it scores as the lowest or highest.",
            "Remove it from the listed answers, to count it as missing.",
            caveat=Caveat.SCORING,
        )


def _say_what_nobody_answered(counts: Sequence[AnswerCount], questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    """A DHS recode has a column for every standard question, and leaves empty those that its survey did not ask."""
    for name in (count.question for count in counts if not count.answered):
        entry = questionnaire.file.questions[name]
        if entry.microscopy_header:
            hint = "For the other test, set 'test' in survey.yaml to rapid or microscopy."
            issue_log.warn("Nobody has a result by this test, so there is no prevalence.", hint)
        elif entry.if_absent:
            issue_log.warn(f"The column of {name} holds no answer.", "The indicators that need it are not given.")


def _has_labelled_codes(table: Table) -> bool:
    return any(table.labels.get(name) and (answers == MISSING_CODE).any() for name, answers in table.answers.items())


def _say_how_many_are_missing(counts: Sequence[AnswerCount], has_labelled_codes: bool, issue_log: IssueLog) -> None:
    if invalid := sum(count.unreadable for count in counts):
        hint = "Such answers count as missing; see issues.csv."
        issue_log.note(f"{plural(invalid, 'answer')} could not be read.", hint)
    if declined := sum(count.declined for count in counts):
        hint = "These count as missing, never as neutral."
        kinds = "“don't know”, “refused” or another code" if has_labelled_codes else "“don't know” or “refused”"
        issue_log.note(f"{plural(declined, 'answer')} of {kinds}.", hint)


def _say_if_awareness_lacks_questions(found: set[str], questionnaire: Questionnaire, issue_log: IssueLog) -> None:
    wanted = questionnaire.awareness
    absent = [questionnaire.questions[column].name for column in wanted if column not in found]
    if 0 < len(absent) < len(wanted):
        kind = "statements" if len(questionnaire.statements) == len(wanted) else "questions of M"
        issue_log.warn(
            f"Only {len(wanted) - len(absent)} of the {len(wanted)} {kind} were found (not {some(absent, 8)}).",
            "The awareness score is the mean of those, and may not compare with that of other surveys.",
            caveat=Caveat.SCORING,
        )


def _often_unanswered(
    counts: Sequence[AnswerCount], questionnaire: Questionnaire, judged_later: set[str]
) -> list[Question]:
    """The required questions to which over a fifth of those asked gave no answer."""
    questions = [
        questionnaire.by_name[count.question]
        for count in counts
        if 0 < count.answered < 4 * (count.declined + count.unreadable + count.blank)
    ]
    return [question for question in questions if not question.optional and question.column not in judged_later]


def _say_if_nonresponse_is_high(questions: Sequence[Question], found: set[str], issue_log: IssueLog) -> None:
    if any(question.column == "net_use" for question in questions) and "has_net" not in found:
        issue_log.warn(
            "No column says who has a net, and many left net use blank. If those have no net, net use is too high.",
            "Name the column as has_net under 'columns' in survey.yaml.",
            caveat=Caveat.USE_OVERSTATED,
        )
    elif questions:
        issue_log.warn(
            f"Over a fifth of those asked gave no answer to {some((question.name for question in questions), 6)}.",
            "The estimates assume that they are like those who did.",
            caveat=Caveat.LEFT_OUT,
        )
