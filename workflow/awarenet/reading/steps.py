"""From a survey's folder or file to its checked answers: the order of the steps."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from awarenet.caveats import Caveat, caveats_in
from awarenet.questionnaire.questions import Questionnaire
from awarenet.questionnaire.vocabulary import ATTRIBUTES, DESIGN
from awarenet.reading.answers.caveats import state_caveats
from awarenet.reading.answers.guessing import check_numbered_statements
from awarenet.reading.answers.sheets import read_tables
from awarenet.reading.answers.validation import checked_answers, exemptions_in
from awarenet.reading.answers.validation_errors import check_invalid_values
from awarenet.reading.files.contents import Contents, open_survey
from awarenet.reading.filters import applied_filters, with_ages_as_filtered
from awarenet.reading.households.sharing import member_questions, with_household_values
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.survey_layouts import find_layouts
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.attributes import describe_people
from awarenet.reading.respondents.counting import NO_ANSWERS, count_respondents, kind_of
from awarenet.reading.respondents.design import SampleDesign
from awarenet.reading.respondents.quality import flag_quality
from awarenet.reading.survey import Survey
from awarenet.reading.table import Table
from awarenet.reading.tallies.sheets import is_tally, read_tallies
from awarenet.results.import_summary import AnswerCount, ColumnMatch, FileCount, ImportSummary


def read_survey(path: Path, identify: bool = True) -> Survey:
    """Read and validate a survey. Without `identify`, ids and dates are left out, to save time if nothing is saved."""
    issue_log = IssueLog()
    contents, config = open_with_config(path, issue_log)
    questionnaire = config.questionnaire
    if any(is_tally(sheet, config) for sheet in contents.sheets):
        return read_tallies(contents.sheets, config, issue_log)

    tables, design = counted_tables(contents, config, issue_log)
    check_numbered_statements(tables, config)
    check_invalid_values(tables, [*contents.sheets, *contents.forms], design, config, issue_log)
    checked = checked_answers(tables, questionnaire, issue_log)
    state_caveats(tables, checked.counts, questionnaire, issue_log)

    attributes = describe_people(tables, config, identify, issue_log)
    people = pd.concat([attributes, design.columns, pd.DataFrame(checked.answers, copy=False)], axis=1)
    quality = flag_quality(people, tables, questionnaire, issue_log)
    of_members = member_questions(tables, people)
    people = with_household_values(people, of_members, questionnaire, issue_log)
    import_summary = _import_summary(tables, questionnaire, checked.counts, quality, issue_log)
    filters = applied_filters(tables, config)
    import_summary = replace(import_summary, of_members=of_members, test=config.settings.test, filters=filters)
    exemptions = exemptions_in(tables, config)
    questionnaire = with_ages_as_filtered(questionnaire, tables)
    return Survey(questionnaire, people, design.strata, issue_log.issues(), import_summary, exemptions=exemptions)


def open_with_config(path: Path, issue_log: IssueLog) -> tuple[Contents, ReaderConfig]:
    config = ReaderConfig(path, is_final=False)
    contents = open_survey(path, config.settings, config.document, issue_log)
    return contents, config.in_view_of(contents.sheets)


def counted_tables(contents: Contents, config: ReaderConfig, issue_log: IssueLog) -> tuple[list[Table], SampleDesign]:
    """The corrected tables, in which invalid answers are marked, and have not yet been judged or made missing."""
    layouts = find_layouts(contents.sheets, config, issue_log)
    tables = read_tables(contents.sheets, layouts, config, issue_log)
    return count_respondents(tables, config, issue_log)


def _import_summary(
    tables: Sequence[Table],
    questionnaire: Questionnaire,
    answers: list[AnswerCount],
    quality: dict[str, int],
    issue_log: IssueLog,
) -> ImportSummary:
    reasons: Counter[str] = Counter()
    for table in tables:
        aside = ~table.counted
        reasons.update(map(kind_of, table.reason[aside]))
        issue_log.rows(table.name, table.rows[aside], table.reason[aside], "set aside")
    files = [FileCount(table.name, table.layout.tool.name, len(table.rows), len(table.kept)) for table in tables]
    kept = sum(file.kept for file in files)
    if reasons[NO_ANSWERS] > kept / 4:
        hint = 'If a blank has a meaning, give it in survey.yaml, as in answers: {net_use: {"": ___}}.'
        issue_log.warn(
            f"{reasons[NO_ANSWERS]:,} rows hold no answer, and count in no estimate.", hint, caveat=Caveat.LEFT_OUT
        )
    return ImportSummary(
        fields=[questionnaire.by_name[count.question].column for count in answers],
        files=files,
        rows_read=sum(file.read for file in files),
        rows_kept=kept,
        set_aside=dict(sorted(reasons.items())),
        columns=[
            ColumnMatch(table.name, name, table.header(name), table.layout.matches.how[name])
            for table in tables
            for name in [*questionnaire.questions, *ATTRIBUTES, *DESIGN]
            if name in table.layout.matches.columns
        ],
        answers=answers,
        quality=quality,
        warnings=issue_log.warnings,
        doubts=caveats_in(issue_log.warnings),
        notes=issue_log.notes,
        skipped=issue_log.skipped,
    )
