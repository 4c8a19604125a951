"""Read a survey whose files are tallies."""

from collections.abc import Iterator, Sequence

import pandas as pd

from awarenet.caveats import caveats_in
from awarenet.errors import InputError
from awarenet.questionnaire.questions import Kind, Question, Questionnaire, unpack_numbers
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.survey_layouts import find_layouts
from awarenet.reading.reader_config import EVERY_STATEMENT, ReaderConfig
from awarenet.reading.respondents.corrections import read_corrections
from awarenet.reading.respondents.design import count_units
from awarenet.reading.summary import skipped_roles
from awarenet.reading.survey import Survey
from awarenet.reading.tallies.counts import JOINT_COUNTS, RESPONDENTS, STOPPED, Tally, read_tally, tally_header
from awarenet.reading.tallies.pseudo_records import pseudo_records
from awarenet.results.import_summary import FileCount, ImportSummary, TableRole
from awarenet.settings import Holds


def is_tally(sheet: Sheet, config: ReaderConfig) -> bool:
    return bool(tally_header(sheet)) and not config.settings.for_file(sheet.name).skip


def read_tallies(sheets: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog) -> Survey:
    questionnaire = config.questionnaire
    tally_sheets = [sheet for sheet in sheets if is_tally(sheet, config)]
    _check_no_respondents(tally_sheets[0], [sheet for sheet in sheets if sheet not in tally_sheets], config, issue_log)
    tallies = _distinct_tallies(tally_sheets, config, issue_log)
    fields = _counted_questions(tallies, questionnaire, issue_log)
    people = _pseudo_respondents(tallies, fields)
    lines = [line for tally in tallies for line in _lines(tally, questionnaire)]
    import_summary = ImportSummary(
        fields,
        files=[FileCount(tally.file, "Tally sheet", tally.respondents, tally.respondents) for tally in tallies],
        rows_read=len(people),
        rows_kept=len(people),
        warnings=issue_log.warnings,
        doubts=caveats_in(issue_log.warnings),
        notes=issue_log.notes,
        skipped=issue_log.skipped,
        test=config.settings.test,
        tally=True,
        tables=[
            *(TableRole(t.file, Holds.RESPONDENTS, t.respondents, "it is a tally", t.respondents) for t in tallies),
            *skipped_roles(issue_log),
        ],
        target_population=config.target_population,
    )
    table = pd.DataFrame(lines, columns=["file", "question", "answer", "count"])
    return Survey(questionnaire, people, count_units(people[[]]), issue_log.issues(), import_summary, table)


def _distinct_tallies(sheets: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog) -> list[Tally]:
    tallies: list[Tally] = []
    for sheet in sheets:
        tally = read_tally(sheet, config, issue_log)
        if any((tally.respondents, tally.counts) == (other.respondents, other.counts) for other in tallies):
            issue_log.skip(tally.file, "the same counts as another tally")
        else:
            _check_pooled_statements(tally, config)
            tallies.append(tally)
    return tallies


def _counted_questions(tallies: Sequence[Tally], questionnaire: Questionnaire, issue_log: IssueLog) -> list[str]:
    """List the questions that the tallies count. The answers to had_net come only from the joint count `stopped`."""
    counted = {name for tally in tallies for name in tally.counts}
    if STOPPED in counted:
        counted.add("had_net")
    elif "had_net" in counted:
        counted.remove("had_net")
        hint = "Add the row stopped,yes,N with the number who had a net and use none now."
        issue_log.warn("The count of had_net does not say how many stopped using a net.", hint)
    return [column for column in questionnaire.questions if column in counted]


def _pseudo_respondents(tallies: Sequence[Tally], fields: Sequence[str]) -> pd.DataFrame:
    parts = [pd.DataFrame(pseudo_records(tally)).assign(file=tally.file) for tally in tallies]
    people = pd.concat(parts, ignore_index=True)
    return people[[column for column in people if column in fields or column == "file"]]


def _check_no_respondents(tally: Sheet, others: Sequence[Sheet], config: ReaderConfig, issue_log: IssueLog) -> None:
    """A tally cannot be combined with tables of respondents, or with settings that apply to single respondents."""
    settings = config.settings
    if settings.keep or settings.area_columns or settings.columns.keys() & DESIGN or read_corrections(config.survey):
        cause = "a tally has no respondents to keep, split, weight or correct, or to count by area."
        raise InputError(tally.name, cause, "Remove those settings, or supply one row for each respondent.")
    if layouts := find_layouts(others, config, issue_log):
        cause = f"it holds respondents, and {tally.name} is a tally, so people might count twice."
        raise InputError(layouts[0].sheet.name, cause, "Put the two in folders of their own.")


def _check_pooled_statements(tally: Tally, config: ReaderConfig) -> None:
    questionnaire = config.questionnaire
    if EVERY_STATEMENT not in tally.counts or EVERY_STATEMENT in questionnaire.questions:
        return
    if tally.counts.keys() & set(questionnaire.awareness):
        raise InputError(tally.file, "Likert answers are counted both pooled and by statement.", "Keep one of the two.")
    if any(questionnaire.questions[column].reverse for column in questionnaire.statements):
        cause = "pooled counts cannot be reversed by statement."
        raise config.document.error(("likert", "reverse"), cause, "Count each statement, or remove 'reverse'.")


def _lines(tally: Tally, questionnaire: Questionnaire) -> Iterator[tuple[str, str, str, int]]:
    yield tally.file, RESPONDENTS, "", tally.respondents
    for column, counts in tally.counts.items():
        question = questionnaire.questions.get(column) or JOINT_COUNTS[column]
        for answer, count in sorted(counts.items()):
            yield tally.file, column, _answer_text(question, answer), count


def _answer_text(question: Question, answer: int) -> str:
    if answer < 0:
        return ""
    if question.kind is Kind.NUMBER:
        return f"{unpack_numbers(answer):.15g}"
    return question.choices.names[answer]
