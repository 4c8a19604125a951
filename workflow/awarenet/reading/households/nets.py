"""Turn the lists of nets into one table, and count each household's treated nets from it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.overlay import with_answers
from awarenet.questionnaire.questions import unpack_numbers
from awarenet.questionnaire.vocabulary import NO_ANSWER, UNREADABLE
from awarenet.reading.answers.cells import split_code
from awarenet.reading.answers.validation import checked_answers
from awarenet.reading.answers.validation_errors import check_invalid_values
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.households.members import numbers_in_pool
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.privacy import WITHHELD, shown
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.respondents.counting import CountedTables
from awarenet.reading.respondents.design import SampleDesign
from awarenet.reading.roles import HOUSEHOLD
from awarenet.reading.survey import said_yes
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
    counts: Counter[str] = Counter()
    labelled = set()
    for layout in having:
        column = layout.matches.columns[_REASON][0]
        labels = layout.sheet.labels.get(column, {})
        for cell, count in layout.sheet.load([column])[column].iloc[layout.rows.first_data :].value_counts().items():
            label = labels.get(str(cell).strip())
            text = tidy(split_code(label)[1] or label) if label else tidy(str(cell))
            if count and key(text) not in NO_ANSWER:
                counts[text] += count
                labelled |= {text} if label else set()
    by_spelling = {spelling(text): text for text, _ in reversed(counts.most_common())}
    is_typed = len(by_spelling) > _MOST_REASONS
    reasons = [
        text
        for text in sorted(by_spelling.values(), key=lambda text: (-counts[text], text))
        if text in labelled or counts[text] >= _LEAST_TIMES or not (is_typed or shown(text) == WITHHELD)
    ]
    unlisted = None if reasons and len(reasons) == len(by_spelling) else _OTHER
    return config.with_questionnaire(with_answers(config.questionnaire, _REASON, reasons or [_OTHER], unlisted))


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
    treated = _treated_nets(counted, table, owners, people, issue_log)
    if any(each.layout.is_derived for each in tables):  # The rows of a household's members may each repeat its nets.
        table = table[~people[HOUSEHOLD].duplicated().to_numpy()[owners]].reset_index(drop=True)
    return ListedNets(table, checked.counts, treated)


def _treated_nets(
    counted: CountedTables, nets: pd.DataFrame, owners: Array, people: pd.DataFrame, issue_log: IssueLog
) -> Array | None:
    """A household's own count of nets outranks the list, which may not have them all."""
    tables, question = [roster.table for roster in counted.nets], counted.config.questions.get("net_treated")
    households = sum(len(table.kept) for table in counted.households)
    is_known = question is not None and "net_treated" in nets
    is_treated = said_yes(question, nets["net_treated"].to_numpy()) if question and is_known else np.ones(len(nets))
    treated = np.bincount(owners, is_treated, households).astype(float)
    if "nets" in people:
        _compare_with_counts(
            people[:households], treated, np.bincount(owners, minlength=households), tables[0].name, issue_log
        )
        return None
    if any(table.layout.is_derived for table in counted.households):
        problem = "the survey has only a list of nets, which says nothing of the households that have none."
        issue_log.warn(problem, "Add the table of households for ownership and access.", tables[0].name)
        return None
    forms = {tuple(sorted(table.answers)) for table in tables}
    if len(forms) > 1 and not all(table.settings.holds for table in tables):
        problem = f"{some(table.name for table in tables)} list nets, and some of those may be lost or given away."
        hint = "So they were not counted towards ownership. To count them, give each holds: nets in survey.yaml."
        issue_log.warn(problem, hint)
        return None
    if not is_known:
        problem = "nothing says which of these nets are treated, so all count as treated."
        hint = "If a column says so, name it as net_treated in survey.yaml."
        issue_log.warn(problem, hint, tables[0].name, caveat=Caveat.USE_OVERSTATED)
        return treated
    return _without_unknown_types(counted, treated, owners, issue_log)


def _without_unknown_types(counted: CountedTables, treated: Array, owners: Array, issue_log: IssueLog) -> Array:
    """A type that nobody knew is not counted as treated, as in the DHS. One that could not be read is unknown."""
    tables = [roster.table for roster in counted.nets]
    question = counted.config.questions["net_treated"]
    answers = np.concatenate([t.answers.get("net_treated", question.blanks(len(t.rows)))[t.kept] for t in tables])
    if unknown := int(((answers < 0) & (answers != UNREADABLE)).sum()):
        problem = f"for {plural(unknown, 'net')}, it is not known whether they are treated."
        issue_log.warn(problem, "They do not count as treated nets.", tables[0].name, caveat=Caveat.LEFT_OUT)
    treated[owners[answers == UNREADABLE]] = np.nan
    return treated


def _compare_with_counts(
    households: pd.DataFrame, treated: Array, listed: Array, file: str, issue_log: IssueLog
) -> None:
    stated = unpack_numbers(households["nets"].to_numpy())
    differing = households[np.isfinite(stated) & (stated != treated)]
    if len(differing):
        problem = "a count of treated nets that is not the number in the list of nets"
        issue_log.rows(
            differing["file"].to_numpy(object), differing["row"].to_numpy(), problem, "flagged and kept", "nets"
        )
        hint = (
            "Ownership and access use the count. To use the list instead, add columns: {nets: ignore} to survey.yaml."
        )
        if (stated == listed)[np.isfinite(stated)].all():
            hint = f"The count seems to include untreated nets. {hint}"
        issue_log.warn(
            f"{plural(len(differing), 'household')} with {problem}; see issues.csv.", hint, file, caveat=Caveat.MISREAD
        )
