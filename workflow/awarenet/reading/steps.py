"""From a survey's folder or file to its checked answers: the order of the steps."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.reading.answers.caveats import state_caveats
from awarenet.reading.answers.guessing import check_numbered_statements
from awarenet.reading.answers.sheets import read_tables
from awarenet.reading.answers.unconfirmed import check_net_use_was_asked_of_all
from awarenet.reading.answers.validation import checked_answers, exemptions_in
from awarenet.reading.answers.validation_errors import check_invalid_values
from awarenet.reading.files.contents import Contents, open_survey
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.filters import applied_filters, with_ages_as_filtered
from awarenet.reading.households.nets import listed_nets, with_reasons_found
from awarenet.reading.households.sharing import member_questions, with_household_values
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.attributes import describe_people
from awarenet.reading.respondents.counting import CountedTables, count_respondents
from awarenet.reading.respondents.quality import flag_quality
from awarenet.reading.roles import HOUSEHOLD
from awarenet.reading.structure.tables import layouts_to_read
from awarenet.reading.summary import import_summary
from awarenet.reading.survey import HOUSEHOLD_NETS, IS_MEMBER, Survey
from awarenet.reading.tallies.sheets import is_tally, read_tallies


def read_survey(path: Path, identify: bool = True) -> Survey:
    """Read and validate a survey. Without `identify`, ids and dates are left out, to save time if nothing is saved."""
    issue_log = IssueLog()
    contents, config = open_with_config(path, issue_log)
    if any(is_tally(sheet, config) for sheet in contents.sheets):
        return read_tallies(contents.sheets, config, issue_log)

    counted = counted_tables(contents, config, issue_log)
    tables, design, config = counted.tables, counted.design, counted.config
    questionnaire, sheets = config.questionnaire, _possible_legends(contents, counted, issue_log)
    check_numbered_statements(tables, config)
    check_invalid_values(tables, sheets, design, config, issue_log)
    check_net_use_was_asked_of_all(tables, config)
    checked = checked_answers(tables, questionnaire, issue_log)
    state_caveats(tables, checked.counts, questionnaire, issue_log)

    attributes = describe_people(tables, config, identify, issue_log)
    people = pd.concat([attributes, design.columns, pd.DataFrame(checked.answers, copy=False)], axis=1)
    quality = flag_quality(people, tables, questionnaire, issue_log)
    of_members = member_questions(tables, people)
    is_flat_roster = bool(of_members) and IS_MEMBER not in people

    nets = None
    if counted.nets:
        people = people if HOUSEHOLD in people else people.assign(**{HOUSEHOLD: np.arange(len(people)) + 1})
        nets = listed_nets(counted, people, sheets, issue_log)
        if nets.treated is not None:
            people[HOUSEHOLD_NETS] = pd.Series(nets.treated)
    people = with_household_values(people, of_members, questionnaire, issue_log)

    summary = replace(
        import_summary(counted, checked.counts, is_flat_roster, issue_log),
        quality=quality,
        of_members=of_members,
        lists_members=IS_MEMBER in people,
        filters=applied_filters(tables, config),
    )
    if nets:
        of_nets = [questionnaire.by_name[count.question].column for count in nets.answers]
        summary = replace(summary, answers=summary.answers + nets.answers, of_nets=of_nets, nets_listed=len(nets.table))
    exemptions = exemptions_in([*tables, *(roster.table for roster in counted.nets)], config)
    questionnaire = with_ages_as_filtered(questionnaire, tables)
    listed = nets.table if nets else None
    return Survey(questionnaire, people, design.strata, issue_log.issues(), summary, exemptions=exemptions, nets=listed)


def _possible_legends(contents: Contents, counted: CountedTables, issue_log: IssueLog) -> list[Sheet]:
    """The sheets that could explain the codes. The rows of a copy or of a list of nets are answers, not notes."""
    of_answers = {each.file for each in issue_log.skipped if each.rows is not None}
    of_answers |= {table.name for table in counted.correctable if table.lists_nets}
    return [*(sheet for sheet in contents.sheets if sheet.name not in of_answers), *contents.forms]


def open_with_config(path: Path, issue_log: IssueLog) -> tuple[Contents, ReaderConfig]:
    config = ReaderConfig(path, is_final=False)
    contents = open_survey(path, config.settings, config.document, issue_log)
    return contents, config.in_view_of(contents.sheets)


def counted_tables(contents: Contents, config: ReaderConfig, issue_log: IssueLog) -> CountedTables:
    """The corrected tables, in which invalid answers are marked, and have not yet been judged or made missing."""
    layouts = layouts_to_read(contents.sheets, config, issue_log)
    config = with_reasons_found(layouts, config)
    return count_respondents(read_tables(contents.sheets, layouts, config, issue_log), config, issue_log)
