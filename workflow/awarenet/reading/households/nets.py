"""Turn the lists of nets into one table of validated answers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.questionnaire.overlay import with_answers
from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.reading.answers.labelled_codes import without_code
from awarenet.reading.answers.validation import checked_answers
from awarenet.reading.answers.validation_errors import check_invalid_values
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.households.members import numbers_in_pool
from awarenet.reading.households.net_counts import treated_nets
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.privacy import WITHHELD, shown
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.counting import CountedTables
from awarenet.reading.respondents.design import SampleDesign
from awarenet.reading.roles import HOUSEHOLD
from awarenet.results.import_summary import AnswerCount
from awarenet.text import key, spelling, tidy

_REASON, _OTHER = "unused_reason", "Other"
_MOST_REASONS, _LEAST_TIMES = 15, 3  # Among more reasons than this, a rarer one is taken for typed text.


def with_reasons_found(layouts: Sequence[Layout], config: ReaderConfig) -> ReaderConfig:
    """If the questionnaire lists no reasons for not using a net, take them from the files."""
    question = config.questions.get(_REASON)
    having = [layout for layout in layouts if _REASON in layout.matches.columns]
    if question is None or question.choices.labels or not having:
        return config
    counts, labelled = _reasons_given(having)
    by_spelling = {spelling(text): text for text, _ in reversed(counts.most_common())}
    is_typed = len(by_spelling) > _MOST_REASONS
    reasons = [
        text
        for text in sorted(by_spelling.values(), key=lambda text: (-counts[text], text))
        if text in labelled or counts[text] >= _LEAST_TIMES or not (is_typed or shown(text) == WITHHELD)
    ]
    unlisted = None if reasons and len(reasons) == len(by_spelling) else _OTHER
    return config.with_questionnaire(with_answers(config.questionnaire, _REASON, reasons or [_OTHER], unlisted))


def _reasons_given(layouts: Sequence[Layout]) -> tuple[Counter[str], set[str]]:
    """How often each reason is given, and which reasons are value labels and so not typed text."""
    counts: Counter[str] = Counter()
    labelled = set()
    for layout in layouts:
        column = layout.matches.columns[_REASON][0]
        labels = layout.sheet.labels.get(column, {})
        cells = layout.sheet.load([column])[column].iloc[layout.rows.first_data :]
        for cell, count in cells.value_counts().items():
            label = labels.get(str(cell).strip())
            text = tidy(without_code(label or str(cell)))
            if count and key(text) not in NO_ANSWER:
                counts[text] += count
                if label:
                    labelled.add(text)
    return counts, labelled


@dataclass(frozen=True)
class ListedNets:
    """The nets that count.

    Attributes:
        table: A row for each net, with the number of its household, its answers, and its file and row.
        treated: Each household's number of treated nets, or None if the lists cannot give it.
    """

    table: pd.DataFrame
    answers: list[AnswerCount]
    treated: Array | None


def listed_nets(
    counted: CountedTables, people: pd.DataFrame, sheets: Sequence[Sheet], issue_log: IssueLog
) -> ListedNets:
    """`people` starts with a row for each household that counts, and has the household's number."""
    tables, config = [roster.table for roster in counted.nets], counted.config
    sheets = [sheet for sheet in sheets if sheet.name not in {table.name for table in counted.tables}]
    check_invalid_values(tables, sheets, SampleDesign(pd.DataFrame(), counted.design.strata), config, issue_log)
    checked = checked_answers(tables, config.questionnaire, issue_log)
    owners = numbers_in_pool(counted.nets, counted.households)
    sources = {
        "file": pd.Categorical(np.repeat([table.name for table in tables], [len(table.kept) for table in tables])),
        "row": np.concatenate([table.rows[table.kept] for table in tables]),
    }
    table = pd.DataFrame({HOUSEHOLD: people[HOUSEHOLD].to_numpy()[owners], **checked.answers, **sources})
    treated = treated_nets(counted, table, owners, people, issue_log)
    if any(each.layout.is_derived for each in tables):  # The rows of a household's members may each repeat its nets.
        table = table[~people[HOUSEHOLD].duplicated().to_numpy()[owners]].reset_index(drop=True)
    return ListedNets(table, checked.counts, treated)
