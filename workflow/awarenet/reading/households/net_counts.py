"""Count each household's treated nets from the lists of nets, if those can be trusted to have them all."""

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.questions import unpack_numbers
from awarenet.questionnaire.vocabulary import UNREADABLE
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.respondents.counting import CountedTables
from awarenet.reading.survey import chose, said_yes

_MOST_CONTRADICTED = 0.1
_CHANCE = 1e-3


def treated_nets(
    counted: CountedTables, nets: pd.DataFrame, owners: Array, people: pd.DataFrame, issue_log: IssueLog
) -> Array | None:
    """Return None if the lists cannot give the counts. What a household says of itself outranks them."""
    households = people[: sum(len(table.kept) for table in counted.households)]
    file, has_types = counted.nets[0].table.name, "net_treated" in nets
    treated = listed = np.bincount(owners, minlength=len(households)).astype(float)
    if has_types:
        is_treated = said_yes(counted.config.questions["net_treated"], nets["net_treated"].to_numpy())
        treated = np.bincount(owners, is_treated, len(households)).astype(float)
    if "nets" in people:
        _compare_with_counts(households, treated, listed, file, issue_log)
        return None
    if not _are_of_all_nets_owned(counted, issue_log):
        return None
    contradicted = (chose(households, "has_net", "yes") & (listed == 0)) | (
        chose(households, "has_net", "no") & (treated > 0)
    )
    if not _report_contradictions(households, contradicted, file, issue_log):
        return None
    if "has_net" not in people:
        _warn_if_the_list_ends_early(listed, file, issue_log)
    treated = np.where(contradicted, np.nan, treated)
    if has_types:
        return _without_unknown_types(counted, treated, owners, issue_log)
    problem = "nothing says which of these nets are treated, so all count as treated."
    hint = "If a column says so, name it as net_treated in survey.yaml."
    issue_log.warn(problem, hint, file, caveat=Caveat.USE_OVERSTATED)
    return treated


def _are_of_all_nets_owned(counted: CountedTables, issue_log: IssueLog) -> bool:
    tables = [roster.table for roster in counted.nets]
    if all(table.layout.is_derived for table in counted.tables):
        problem = "the survey has only a list of nets, which says nothing of the households that have none."
        issue_log.warn(problem, "Add the table of households for ownership and access.", tables[0].name)
        return False
    forms = {tuple(sorted(table.answers)) for table in tables}
    if len(forms) > 1 and not all(table.settings.holds for table in tables):
        problem = f"{some(table.name for table in tables)} list nets, and some of those may be lost or given away."
        hint = "So they were not counted towards ownership. To count them, give each holds: nets in survey.yaml."
        issue_log.warn(problem, hint)
        return False
    return True


def _report_contradictions(households: pd.DataFrame, contradicted: Array, file: str, issue_log: IssueLog) -> bool:
    """Return whether they are few enough for the list to give the other households' counts."""
    if not contradicted.any():
        return True
    rows, are_few = households[contradicted], contradicted.mean() <= _MOST_CONTRADICTED
    problem = "an answer to has_net that the list of nets contradicts"
    issue_log.rows(rows["file"].to_numpy(object), rows["row"].to_numpy(), problem, "flagged and kept", "has_net")
    action = (
        "Their numbers of nets count as unknown." if are_few else "So the list gives no number of nets, and no access."
    )
    issue_log.warn(
        f"{plural(len(rows), 'household')} with {problem}; see issues.csv.",
        f"Ownership follows has_net. {action}",
        file,
        caveat=Caveat.LEFT_OUT,
    )
    return bool(are_few)


def _warn_if_the_list_ends_early(listed: Array, file: str, issue_log: IssueLog) -> None:
    """An earlier download of the list lacks the latest households, which are at one end of their table."""
    having = np.flatnonzero(listed)
    if not len(having):
        return
    share_without = 1 - len(having) / (np.ptp(having) + 3)
    for end, count in (("first", having[0]), ("last", len(listed) - 1 - having[-1])):
        if share_without**count < _CHANCE:
            problem = f"it has no net for any of the {end} {count:,} households, which therefore count as having none."
            hint = "Check that the list is complete, and from the same download as the households."
            issue_log.warn(problem, hint, file, caveat=Caveat.LEFT_OUT)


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
