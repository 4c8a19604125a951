"""From a survey's folder or file to its checked answers: the order of the steps."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from awarenet.doubts import Doubt, doubts_in
from awarenet.questionnaire.questions import Questionnaire
from awarenet.questionnaire.vocabulary import ATTRIBUTES, DESIGN
from awarenet.reading.account import Account, AnswerCount, ColumnMatch, FileCount
from awarenet.reading.answers.caveats import state_caveats
from awarenet.reading.answers.guessing import refuse_guessing
from awarenet.reading.answers.refusal import refuse_doubtful
from awarenet.reading.answers.sheets import read_tables
from awarenet.reading.answers.validation import validate
from awarenet.reading.files.contents import Contents, open_survey
from awarenet.reading.findings import Findings
from awarenet.reading.households.sharing import member_questions, with_household_values
from awarenet.reading.instructions import Instructions
from awarenet.reading.layout.survey_layouts import find_layouts
from awarenet.reading.respondents.attributes import describe_people
from awarenet.reading.respondents.counting import NO_ANSWERS, count_respondents, kind_of
from awarenet.reading.respondents.design import SampleDesign
from awarenet.reading.respondents.quality import flag_quality
from awarenet.reading.survey import Survey
from awarenet.reading.table import Table
from awarenet.reading.tallies.sheets import is_tally, read_tallies


def read_survey(path: Path, identify: bool = True) -> Survey:
    """Without `identify`, ids and dates are left out, which saves time when nothing will be written."""
    findings = Findings()
    contents, instructions = open_with_instructions(path, findings)
    questionnaire = instructions.questionnaire
    if any(is_tally(sheet, instructions) for sheet in contents.sheets):
        return read_tallies(contents.sheets, instructions, findings)

    tables, design = counted_tables(contents, instructions, findings)
    refuse_guessing(tables, instructions)
    refuse_doubtful(tables, [*contents.sheets, *contents.forms], design, instructions, findings)
    checked = validate(tables, questionnaire, findings)
    state_caveats(tables, checked.counts, questionnaire, findings)

    parts = [describe_people(tables, instructions, identify), design.columns, pd.DataFrame(checked.answers, copy=False)]
    people = pd.concat(parts, axis=1)
    quality = flag_quality(people, tables, questionnaire, findings)
    of_members = member_questions(tables, people)
    people = with_household_values(people, of_members, questionnaire, findings)
    account = _account(tables, questionnaire, checked.counts, quality, findings)
    account = replace(account, of_members=of_members, test=instructions.settings.test)
    return Survey(questionnaire, people, design.strata, findings.issues(), account)


def open_with_instructions(path: Path, findings: Findings) -> tuple[Contents, Instructions]:
    instructions = Instructions(path)
    contents = open_survey(path, instructions.settings, instructions.document, findings)
    return contents, instructions.in_view_of(contents.sheets)


def counted_tables(
    contents: Contents, instructions: Instructions, findings: Findings
) -> tuple[list[Table], SampleDesign]:
    """The rows with their corrections, before any answer is refused or made missing."""
    layouts = find_layouts(contents.sheets, instructions, findings)
    tables = read_tables(contents.sheets, layouts, instructions, findings)
    return count_respondents(tables, instructions, findings)


def _account(
    tables: Sequence[Table],
    questionnaire: Questionnaire,
    answers: list[AnswerCount],
    quality: dict[str, int],
    findings: Findings,
) -> Account:
    reasons: Counter[str] = Counter()
    for table in tables:
        aside = ~table.counted
        reasons.update(map(kind_of, table.reason[aside]))
        findings.rows(table.name, table.rows[aside], table.reason[aside], "set aside")
    files = [FileCount(table.name, table.layout.tool.name, len(table.rows), len(table.kept)) for table in tables]
    kept = sum(file.kept for file in files)
    if reasons[NO_ANSWERS] > kept / 4:
        hint = 'If a blank has a meaning, give it in survey.yaml, as in answers: {net_use: {"": ___}}.'
        findings.warn(
            f"{reasons[NO_ANSWERS]:,} rows hold no answer, and count in no estimate.", hint, doubt=Doubt.LEFT_OUT
        )
    return Account(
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
        warnings=findings.warnings,
        doubts=doubts_in(findings.warnings),
        notes=findings.notes,
        skipped=findings.skipped,
    )
