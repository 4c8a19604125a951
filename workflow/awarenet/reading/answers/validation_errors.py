"""Decide when invalid values or ambiguous codes are a validation error, and say what to add to `survey.yaml`."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from awarenet.errors import InputError, some
from awarenet.questionnaire.choices import Choices
from awarenet.questionnaire.questions import Question
from awarenet.questionnaire.vocabulary import BLANK, COUNTS, UNREADABLE
from awarenet.reading.answers.counted_columns import is_counted
from awarenet.reading.answers.legends import UnusualLegend, unusual_legends
from awarenet.reading.answers.missing_data import FEW_INVALID, influential_invalid_values
from awarenet.reading.answers.proposals import InvalidValues, decisions_on, lines_to_add, quoted, values_found
from awarenet.reading.answers.skip_logic import SkipLogic
from awarenet.reading.decisions import UndecidedError
from awarenet.reading.files.sheet import Sheet, distinct
from awarenet.reading.households.members import with_unreadable_stays
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.privacy import in_message
from awarenet.reading.reader_config import EVERY_STATEMENT, ReaderConfig
from awarenet.reading.respondents.design import SampleDesign
from awarenet.reading.roles import LINK, TO_FILL_IN
from awarenet.reading.table import Table
from awarenet.text import key

MOST_INVALID = 0.05  # The share of a question's answers that may fail the schema.
_LISTED = 15


def check_invalid_values(
    tables: Sequence[Table],
    sheets: Sequence[Sheet],
    design: SampleDesign,
    config: ReaderConfig,
    issue_log: IssueLog,
) -> None:
    """Raise a validation error if the answers could be misread. If no parameter or score uses them, only warn."""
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
    """The questions that must be valid. A household's counts are among them only in a household survey."""
    is_of_households = LINK in table.raw or (table.is_a_row_a_household and "sleepers" in table.answers)
    vital = config.vital | {"stayed", "net_treated", "net_slept_under"}
    if config.questionnaire.shipped:
        vital |= table.disputed
    return vital | set(COUNTS) if is_of_households else vital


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
    first, last = table.header(questions[0].column)[:80], table.header(questions[-1].column)[:80]
    columns = (
        f"column '{first}' ({questions[0].name})" if len(questions) == 1 else f"Likert columns '{first}' to '{last}'"
    )
    found = values_found(problem, lambda answers: answers != BLANK)
    lists_all = len(found) <= _LISTED and not is_counted(questions[0], table.layout)
    shown = found if lists_all else values_found(problem, lambda answers: answers == UNREADABLE)
    file, _ = table.source_of(questions[0].column, table.kept[:0])
    return f"{file}, {columns}", f"{problem.cause} Values found: {some(map(in_message, shown), _LISTED)}."


def _problems_in(
    table: Table, config: ReaderConfig, legends: Mapping[Choices, UnusualLegend]
) -> Iterator[InvalidValues]:
    """The Likert statements are judged together first, since one set of lines in survey.yaml can explain them all."""
    questions = [config.questions[column] for column in table.answers]
    statements = [q for q in questions if q.is_statement and q.column in config.vital]
    skip_logic = SkipLogic.of_answers(config.questions, table.answers, table.asked_anyway)
    too_many = partial(_too_many_invalid, table, skip_logic)
    explained_otherwise = partial(_explained_otherwise, table, legends)

    shared_cause = explained_otherwise(statements) or too_many(statements) or _other_scale(table, statements)
    if shared_cause:
        yield InvalidValues(table, EVERY_STATEMENT, statements, shared_cause, legends.get(statements[0].choices))
    for question in questions:
        if question.column in table.disputed and (config.questionnaire.shipped or question.counted_cells):
            cause = _unknown_labels(table, question) or too_many([question])
        elif question not in statements:
            cause = _two_way_codes(table, question) or explained_otherwise([question]) or too_many([question])
        else:
            cause = None if shared_cause else too_many([question])
        if cause:
            yield InvalidValues(table, question.name, [question], cause, legends.get(question.choices))


def _too_many_invalid(table: Table, skip_logic: SkipLogic, questions: Sequence[Question]) -> str | None:
    invalid = given = 0
    for question in questions:
        answers = table.answers[question.column][table.counted & ~skip_logic.should_skip(question.column)]
        invalid += int((answers == UNREADABLE).sum())
        given += int((answers != BLANK).sum())
    if invalid > MOST_INVALID * given and (invalid > FEW_INVALID or invalid > given / 2):
        return f"{invalid:,} of {given:,} answers ({invalid / given:.0%}) cannot be read."
    return None


def _unknown_labels(table: Table, question: Question) -> str | None:
    """Even one such label is an error, because it shows that the file may not use the standard codes."""
    column = question.column
    cells = distinct(table.text(column)[table.counted & (table.answers[column] == UNREADABLE)])
    labels = some((f"“{in_message(cell)}”" for cell in cells), _LISTED)
    return f"the meaning of these labelled values is not known: {labels}." if cells else None


def _explained_otherwise(
    table: Table, legends: Mapping[Choices, UnusualLegend], questions: Sequence[Question]
) -> str | None:
    if any(question.column in table.disputed for question in questions):
        return "the file's labels and the questionnaire give its codes different meanings."
    for question in questions:
        if question.choices in legends and table.assumed[question.column].any():
            where_noted = legends[question.choices].where
            return f"the answers are bare codes, and {where_noted} gives such codes an unusual meaning."
    return None


def _counts_of(table: Table, questions: Sequence[Question], codes: Sequence[str]) -> list[int]:
    """How often each of these codes occurs with nothing to explain it."""
    counts: Counter[str] = Counter()
    for column in (question.column for question in questions):
        unexplained = table.counted & (table.assumed[column] | (table.answers[column] == UNREADABLE))
        for cell, count in table.raw[column][unexplained].value_counts().items():
            counts[key(str(cell))] += count
    return [counts[code] for code in codes]


def _two_way_codes(table: Table, question: Question) -> str | None:
    """The codes 1 and 0 mean yes and no. In a column with a 2 and no 0, a 1 could mean either."""
    answers = table.answers[question.column]
    if not (answers == UNREADABLE).any() or not (question.is_field or "0" in question.choices.usual_codes):
        return None
    zeros, ones, twos, threes = _counts_of(table, [question], "0123")
    mostly_codes = zeros + ones + twos + threes > (answers[table.counted] != BLANK).sum() / 2
    starts_at_one = twos + threes > 0 and zeros == 0
    has_third_level = question.column == "net_use" and twos > max(1, 0.01 * (zeros + ones))
    return "the codes could run either way." if mostly_codes and (starts_at_one or has_third_level) else None


def _other_scale(table: Table, statements: Sequence[Question]) -> str | None:
    has_bare_codes = any(table.assumed[question.column].any() for question in statements)
    if not has_bare_codes or not any((table.answers[question.column] == UNREADABLE).any() for question in statements):
        return None
    zeros, fives, sixes, sevens = _counts_of(table, statements, "0567")
    if zeros > 1 and not fives:
        return "the codes seem to run from 0 to 4, not from 1 to 5."
    if min(sixes, sevens) > FEW_INVALID and sixes + sevens > fives / 4:
        return "the codes seem to run from 1 to 7, not from 1 to 5."
    return None
