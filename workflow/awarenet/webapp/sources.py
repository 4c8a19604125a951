"""Read what the questionnaire editor starts from: a survey's columns and a draft of its questionnaire."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from awarenet.drafting.columns import Column, read_columns
from awarenet.drafting.draft import draft_from
from awarenet.drafting.entries import Draft
from awarenet.paths import SURVEY_FILE
from awarenet.questionnaire.catalog import recognised_questionnaire
from awarenet.reading.files.contents import open_survey
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.tallies.counts import tally_header
from awarenet.settings import read_survey_settings
from awarenet.webapp.documents import questionnaire_path

_MOST_RECODE_COLUMNS = 300  # a whole DHS recode has thousands, which the reader does not load either


@dataclass(frozen=True)
class Sources:
    columns: list[Column] = field(default_factory=list)  # empty for a tally
    draft: Draft = field(default_factory=Draft)
    recognised: str = ""  # the shipped questionnaire that the files are recognised as
    is_too_wide: bool = False  # the files have too many columns to list


def read_sources(survey: Path) -> Sources:
    settings, document = read_survey_settings(survey / SURVEY_FILE)
    contents = open_survey(survey, settings, document, IssueLog())
    sheets = [sheet for sheet in contents.sheets if not settings.for_file(sheet.file, sheet.name).skip]
    recognised = recognised_questionnaire(sheet.top[0] for sheet in sheets if sheet.top)
    if recognised and not questionnaire_path(survey).is_file() and _widest(sheets) > _MOST_RECODE_COLUMNS:
        return Sources(recognised=recognised.stem, is_too_wide=True)
    columns = [] if any(map(tally_header, sheets)) else read_columns(sheets, settings)[0]
    # The result is cached, so the cells are dropped and only their counts are kept.
    only_counts = [replace(column, cells=column.cells.iloc[:0].copy()) for column in columns]
    return Sources(only_counts, draft_from(contents, settings), recognised.stem if recognised else "")


def _widest(sheets: list[Sheet]) -> int:
    return max(len(sheet.top[0]) for sheet in sheets if sheet.top)


def in_their_places(columns: list[Column]) -> dict[int, Column]:
    """Number the columns. The first table keeps its positions, so "#7" finds its seventh. Other tables follow it."""
    first = {column.place: column for column in columns if column.table == columns[0].table}
    others = (column for column in columns if column.table != columns[0].table)
    return first | dict(enumerate(others, max(first, default=0) + 1))
