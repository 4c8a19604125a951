"""Made-up respondents whose answers on nets add up to a tally, so that the usual estimators can read it."""

from collections import Counter

import numpy as np

from awarenet.arrays import Array
from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.choices import YES_NO
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.tallies.counts import STOPPED, Tally


def pseudo_records(tally: Tally) -> dict[str, Array]:
    total, counts = tally.respondents, {name: Counter(each) for name, each in tally.counts.items()}

    def deal(name: str, asked: Array, who: str) -> Array:
        """Spread each answer evenly over those asked, since the counts do not say who gave it."""
        answers, places = np.full(total, BLANK, np.int8), np.flatnonzero(asked)
        if name not in counts:
            return answers
        dealt = Counter(counts[name])
        tally.check_at_most(len(places), who, name, dealt.total())
        choices = YES_NO if name == STOPPED else default_questionnaire().questions[name].choices
        unlisted = set(range(len(choices.names))) - dealt.keys()
        dealt[unlisted.pop() if len(unlisted) == 1 else BLANK] += len(places) - dealt.total()
        order = np.concatenate([(np.arange(count) + 0.5) / max(count, 1) for count in dealt.values()])
        answers[places] = np.repeat(list(dealt), list(dealt.values()))[np.argsort(order, kind="stable")]
        return answers

    def reasons(asked: Array) -> Array:
        """Counts that add up to more than those who stopped mean that some gave several."""
        given, people = counts.get("stop_reason", Counter()), np.flatnonzero(asked)
        if given.total() <= len(people):
            positions = deal("stop_reason", asked, "people who stopped")
            return np.where(positions >= 0, 1 << np.maximum(positions, 0), BLANK).astype(np.int8)
        answering = people[: max(len(people) - given.pop(BLANK, 0), 0)]
        tally.check_at_most(len(answering), "people who stopped", "stop_reason", max(given.values(), default=0))
        answers = np.full(total, BLANK, np.int8)
        answers[answering] = sum((np.arange(len(answering)) < count) << position for position, count in given.items())
        return answers

    everyone = np.ones(total, bool)
    has_net = deal("has_net", everyone, "respondents")
    owners = has_net == 0 if "has_net" in counts else everyone
    use, others = counts.get("net_use", Counter()), int((has_net == 1).sum())
    if sum(use.values()) == owners.sum() + others and use[2] >= others > 0:
        use[2] -= others  # those without a net were counted under "never"
    net_use = deal("net_use", owners, "owners of a net")
    users = np.isin(net_use, [0, 1]) if "net_use" in counts else owners
    non_users = (has_net == 1) | (net_use == 2)
    had_net = deal(STOPPED, non_users, "people who use no net") if "net_use" in counts else np.full(total, BLANK)
    stopped = had_net == 0 if (had_net >= 0).any() else ~users | ("net_use" not in counts)
    return {
        "has_net": has_net,
        "net_use": net_use,
        "started": deal("started", users, "people who use a net"),
        "had_net": had_net.astype(np.int8),
        "stop_reason": reasons(stopped),
        "test_result": deal("test_result", everyone, "respondents"),
    }
