"""Sum up what was read: each table's role, the rows that were set aside, and the column of each field."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from awarenet.caveats import Caveat, caveats_in
from awarenet.questionnaire.vocabulary import ATTRIBUTES, DESIGN
from awarenet.reading.answers.unconfirmed import unread_headers
from awarenet.reading.as_written import as_written
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.respondents.counting import NO_ANSWERS, CountedTables, kind_of
from awarenet.reading.respondents.duplicates import A_DUPLICATE
from awarenet.reading.table import Table
from awarenet.results.import_summary import AnswerCount, ColumnMatch, FileCount, ImportSummary, TableRole
from awarenet.settings import Holds


def import_summary(
    counted: CountedTables, answers: list[AnswerCount], is_flat_roster: bool, issue_log: IssueLog
) -> ImportSummary:
    """`answers` are those of the people and households. A flat roster has a row for each member, and no other table."""
    config, questionnaire = counted.config, counted.config.questionnaire
    every_table = [*counted.tables, *(roster.table for roster in counted.nets)]
    reasons = _log_rows_set_aside(counted, issue_log)
    return ImportSummary(
        fields=[questionnaire.by_name[count.question].column for count in answers],
        files=[FileCount(t.name, t.layout.tool.name, len(t.rows), len(t.kept)) for t in counted.correctable],
        rows_read=sum(len(table.rows) for table in counted.tables),
        rows_kept=sum(len(table.kept) for table in counted.tables),
        set_aside=dict(sorted(reasons.items())),
        columns=[
            ColumnMatch(table.name, name, table.header(name), table.layout.matches.how[name])
            for table in every_table
            for name in [*questionnaire.questions, *ATTRIBUTES, *DESIGN]
            if name in table.layout.matches.columns
        ],
        answers=answers,
        warnings=issue_log.warnings,
        doubts=caveats_in(issue_log.warnings),
        notes=issue_log.notes,
        skipped=issue_log.skipped,
        test=config.settings.test,
        tables=[*_roles(every_table, is_flat_roster), *skipped_roles(issue_log)],
        target_population=config.target_population,
        unread_columns=unread_headers(counted.tables, config),
        as_written=as_written(every_table, questionnaire),
    )


def _log_rows_set_aside(counted: CountedTables, issue_log: IssueLog) -> Counter[str]:
    """Return how many people and households were set aside for each reason."""
    reasons: Counter[str] = Counter()
    for table in counted.tables:
        reasons.update(map(kind_of, table.reason[~table.counted]))
    for table in dict.fromkeys([*counted.tables, *counted.correctable]):
        issue_log.rows(table.name, table.rows[~table.counted], table.reason[~table.counted], "set aside")
    if reasons[NO_ANSWERS] > sum(len(table.kept) for table in counted.tables) / 4:
        problem = f"{reasons[NO_ANSWERS]:,} rows hold no answer, and count in no estimate."
        hint = 'If a blank has a meaning, give it in survey.yaml, as in answers: {net_use: {"": ___}}.'
        issue_log.warn(problem, hint, caveat=Caveat.LEFT_OUT)
    return reasons


def _roles(tables: Sequence[Table], is_flat_roster: bool) -> Iterator[TableRole]:
    for table in tables:
        layout = table.layout
        role = TableRole(table.name, layout.holds, len(table.rows), layout.evidence, len(table.kept), layout.tool.name)
        if not len(table.kept) and all(A_DUPLICATE in reason for reason in table.reason):
            yield replace(role, holds=None, reason="a copy: each of its rows is in another table")
        elif is_flat_roster and not table.lists_nets:
            yield replace(role, holds=Holds.MEMBERS, reason="each household has several rows")
        else:
            yield role
        yield from layout.joined_tables


def skipped_roles(issue_log: IssueLog) -> list[TableRole]:
    return [TableRole(each.file, None, each.rows, each.why) for each in issue_log.skipped]
