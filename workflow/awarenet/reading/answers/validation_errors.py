"""Stop a survey whose answers could be misread, and say what to add to `survey.yaml`."""

from collections.abc import Iterator, Mapping, Sequence

from awarenet.errors import InputError, some
from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import BLANK, COUNTS, UNREADABLE
from awarenet.reading.answers.legends import UnusualLegend, unusual_legends
from awarenet.reading.answers.missing_data import FEW_INVALID, influential_invalid_values
from awarenet.reading.answers.proposals import InvalidValues, decisions_on, lines_to_add, quoted, values_found
from awarenet.reading.answers.skip_logic import SkipLogic
from awarenet.reading.decisions import UndecidedError
from awarenet.reading.files.sheet import Sheet, where
from awarenet.reading.households.members import with_unreadable_stays
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.privacy import in_message
from awarenet.reading.reader_config import EVERY_STATEMENT, ReaderConfig
from awarenet.reading.respondents.design import SampleDesign
from awarenet.reading.roles import LINK, TO_FILL_IN
from awarenet.reading.table import Table
from awarenet.text import key

MOST_UNREADABLE = 0.05
_LISTED = 15


def check_invalid_values(
    tables: Sequence[Table],
    sheets: Sequence[Sheet],
    design: SampleDesign,
    config: ReaderConfig,
    issue_log: IssueLog,
) -> None:
    """A question that feeds no parameter or score only gets a warning."""
    legends = unusual_legends(sheets, tables, config.questionnaire)
    problems = []
    judged = map(with_unreadable_stays, tables)
    for problem in (problem for table in judged for problem in _problems_in(table, config, legends)):
        if not _vital(problem.table, config).isdisjoint(question.column for question in problem.questions):
            problems.append(problem)
        else:
            hint = (
                "Its shares may be wrong. issues.csv shows the values, and 'answers' in survey.yaml can explain them."
            )
            issue_log.warn(f"in {problem.questions[0].name}, {problem.cause}", hint, problem.table.name)
    problems = problems or list(influential_invalid_values(tables, design.columns.get("weight"), config, issue_log))
    if problems:
        raise _validation_error(problems, tables, config)


def _vital(table: Table, config: ReaderConfig) -> set[str]:
    """In a household survey the counts decide every figure, and elsewhere they are an aside. Who stayed always does."""
    is_of_households = LINK in table.raw or (table.is_a_row_a_household and "sleepers" in table.answers)
    return config.vital | {"stayed", *(COUNTS if is_of_households else ())}


def _validation_error(problems: Sequence[InvalidValues], tables: Sequence[Table], config: ReaderConfig) -> InputError:
    (place, first_cause), *others = map(_describe, problems[:_LISTED])
    hint = f"Add these lines to survey.yaml beside the data, with each {TO_FILL_IN} filled in from your codebook:"
    if len(tables) > len({problem.table.name for problem in problems}):
        skip = f"files: {{{quoted(problems[0].table.name)}: {{skip: true}}}}"
        hint = f"If this table holds no respondents, leave it out with {skip}. Otherwise: {hint}"
    if config.questionnaire.shipped:
        hint = f"{config.offer_of_draft}\n{hint}"
    elif not all(question.is_field for problem in problems for question in problem.questions):
        hint = f"List these values among the question's answers in {config.file}. Or: {hint}"
    lines = lines_to_add(problems, tables, config.questionnaire)
    cause = "\n".join([first_cause, *map(": ".join, others)])
    decisions = decisions_on(problems, for_all_files=len(tables) == 1 and not config.settings.files)
    return UndecidedError(place, cause, f"{hint}\n\n{lines}", decisions)


def _describe(problem: InvalidValues) -> tuple[str, str]:
    table, questions = problem.table, problem.questions
    first, last = (table.header(questions[end].column)[:80] for end in (0, -1))
    columns = (
        f"column '{first}' ({questions[0].name})" if len(questions) == 1 else f"Likert columns '{first}' to '{last}'"
    )
    found = values_found(problem, lambda answers: answers != BLANK)
    shown = found if len(found) <= _LISTED else values_found(problem, lambda answers: answers == UNREADABLE)
    return f"{table.name}, {columns}", f"{problem.cause} Values found: {some(map(in_message, shown), _LISTED)}."


def _problems_in(
    table: Table, config: ReaderConfig, legends: Mapping[Choices, UnusualLegend]
) -> Iterator[InvalidValues]:
    questions = [config.questions[column] for column in table.answers]
    statements = [q for q in questions if q.is_statement and q.column in config.vital]
    skip_logic = SkipLogic.of_answers(config.questions, table.answers, table.asked_anyway)

    def too_many(block: Sequence[Question]) -> str:
        asked = [table.answers[q.column][table.counted & ~skip_logic.should_skip(q.column)] for q in block]
        bad, given = sum(int((a == UNREADABLE).sum()) for a in asked), sum(int((a != BLANK).sum()) for a in asked)
        if bad > MOST_UNREADABLE * given and (bad > FEW_INVALID or bad > given / 2):
            return f"{bad:,} of {given:,} answers ({bad / given:.0%}) cannot be read."
        return ""

    def explained_otherwise(block: Sequence[Question]) -> str:
        if any(question.column in table.disputed for question in block):
            return "the file's labels and the questionnaire give its codes different meanings."
        if noted := [legends[q.choices] for q in block if q.choices in legends and table.assumed[q.column].any()]:
            return f"the answers are bare codes, and {noted[0].where} gives such codes an unusual meaning."
        return ""

    def problem(name: str, block: Sequence[Question], cause: str) -> InvalidValues:
        return InvalidValues(table, name, block, cause, legends.get(block[0].choices))

    block_cause = explained_otherwise(statements) or too_many(statements) or _other_scale(table, statements)
    if block_cause:
        yield problem(EVERY_STATEMENT, statements, block_cause)
    for question in questions:
        if question in statements:
            cause = "" if block_cause else too_many([question])
        else:
            cause = _two_way_codes(table, question) or explained_otherwise([question]) or too_many([question])
        if cause:
            yield problem(question.name, [question], cause)


def _count(table: Table, questions: Sequence[Question], code: str) -> int:
    """How often a bare code stands unexplained."""
    total = 0
    for column in (question.column for question in questions):
        unexplained = table.counted & (table.assumed[column] | (table.answers[column] == UNREADABLE))
        total += int((unexplained & where(table.raw[column], lambda cell: key(cell) == code)).sum())
    return total


def _two_way_codes(table: Table, question: Question) -> str:
    """1 and 0 mean yes and no. Beside a 2, and with no 0, a 1 could mean anything."""
    answers = table.answers[question.column]
    if not (answers == UNREADABLE).any() or not (question.is_field or "0" in question.choices.usual_codes):
        return ""
    zeros, ones, twos, threes = (_count(table, [question], code) for code in "0123")
    mostly_codes = zeros + ones + twos + threes > (answers[table.counted] != BLANK).sum() / 2
    third_level = question.column == "net_use" and twos > max(1, 0.01 * (zeros + ones))
    return "the codes could run either way." if mostly_codes and ((twos + threes and not zeros) or third_level) else ""


def _other_scale(table: Table, statements: Sequence[Question]) -> str:
    columns = [question.column for question in statements]
    if any(table.assumed[name].any() for name in columns) and any(
        (table.answers[n] == UNREADABLE).any() for n in columns
    ):
        zeros, fives, sixes, sevens = (_count(table, statements, code) for code in "0567")
        if zeros > 1 and not fives:
            return "the codes seem to run from 0 to 4, not from 1 to 5."
        if min(sixes, sevens) > FEW_INVALID and sixes + sevens > fives / 4:
            return "the codes seem to run from 1 to 7, not from 1 to 5."
    return ""
