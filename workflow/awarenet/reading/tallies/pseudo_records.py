"""Make pseudo-records whose answers on nets add up to a tally, so that the usual estimators can read it."""

from collections import Counter
from dataclasses import replace

import numpy as np

from awarenet.arrays import Array
from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.choices import USUAL_CHOICES, YES_NO
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.tallies.counts import STOPPED, Tally

_YES, _NO = YES_NO.names.index("yes"), YES_NO.names.index("no")
_NEVER = USUAL_CHOICES["frequency"].names.index("never")


def pseudo_records(tally: Tally) -> dict[str, Array]:
    """Assign the answers question by question, following the skip logic from owning a net to stopping its use."""
    everyone = np.ones(tally.respondents, bool)
    has_net = _assign(tally, "has_net", everyone, "respondents")
    owners = has_net == _YES if "has_net" in tally.counts else everyone
    if "net_use" in tally.counts:
        of_owners = _with_use_of_owners_only(tally, int(owners.sum()), int((has_net == _NO).sum()))
        net_use = _assign(of_owners, "net_use", owners, "owners of a net")
        users = (net_use >= 0) & (net_use != _NEVER)
        had_net = _assign(tally, STOPPED, (has_net == _NO) | (net_use == _NEVER), "people who use no net")
        stopped = had_net == _YES if (had_net >= 0).any() else ~users
    else:
        net_use, had_net = _blanks(tally), _blanks(tally)
        # Without counts of use, any owner may be a user, and anyone may have stopped.
        users, stopped = owners, everyone
    return {
        "has_net": has_net,
        "net_use": net_use,
        "started": _assign(tally, "started", users, "people who use a net"),
        "had_net": had_net,
        "stop_reason": _assign_reasons(tally, stopped),
        "test_result": _assign(tally, "test_result", everyone, "respondents"),
    }


def _blanks(tally: Tally) -> Array:
    return np.full(tally.respondents, BLANK, np.int8)


def _with_use_of_owners_only(tally: Tally, owners: int, non_owners: int) -> Tally:
    """If the counts of net_use include the people without a net under "never", take those people out."""
    use = Counter(tally.counts["net_use"])
    if use.total() == owners + non_owners and use[_NEVER] >= non_owners > 0:
        use[_NEVER] -= non_owners
    return replace(tally, counts=tally.counts | {"net_use": use})


def _assign(tally: Tally, name: str, asked: Array, who: str) -> Array:
    """Spread each answer evenly over the people who were asked, because the counts do not say who gave it."""
    answers, people = _blanks(tally), np.flatnonzero(asked)
    if name not in tally.counts:
        return answers
    counts = Counter(tally.counts[name])
    tally.check_at_most(len(people), who, name, counts.total())
    choices = YES_NO if name == STOPPED else default_questionnaire().questions[name].choices
    # If exactly one choice has no count, the remaining people gave that one. Otherwise their answers are missing.
    unlisted = set(range(len(choices.names))) - counts.keys()
    remainder = unlisted.pop() if len(unlisted) == 1 else BLANK
    counts[remainder] += len(people) - counts.total()
    order = np.concatenate([(np.arange(count) + 0.5) / max(count, 1) for count in counts.values()])
    answers[people] = np.repeat(list(counts), list(counts.values()))[np.argsort(order, kind="stable")]
    return answers


def _assign_reasons(tally: Tally, stopped: Array) -> Array:
    """Assign stop_reason, with a bit for each reason. If there are more reasons than people, some gave several."""
    counts, people = Counter(tally.counts.get("stop_reason", {})), np.flatnonzero(stopped)
    if counts.total() <= len(people):
        positions = _assign(tally, "stop_reason", stopped, "people who stopped")
        return np.where(positions >= 0, 1 << np.maximum(positions, 0), BLANK).astype(np.int8)
    without_answer = counts.pop(BLANK, 0)
    answering = people[: max(len(people) - without_answer, 0)]
    tally.check_at_most(len(answering), "people who stopped", "stop_reason", max(counts.values(), default=0))
    answers = _blanks(tally)
    answers[answering] = 0
    for position, count in counts.items():
        answers[answering[:count]] |= 1 << position
    return answers
