"""The estimators of net ownership, net use and the awareness-transition rates, as formulas in weighted totals.

Those who skip a question are known zeros, and only those asked can be missing. So a share of
everyone is the share who were asked, times the mean among those of them who answered.
"""

from collections.abc import Callable, Container
from functools import partial

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.design.families import patterns_of
from awarenet.estimation.design.linearisation import Estimator, Subpopulation, Totals, mean_of, ratio
from awarenet.questionnaire.building import default_questionnaire
from awarenet.questionnaire.vocabulary import BLANK
from awarenet.reading.survey import HOUSEHOLD_NETS, Survey, chose

DAYS = 365
_FIELDS = ("has_net", "net_use", "started", "had_net", "stop_reason", "test_result")
STOP_REASONS = default_questionnaire().questions["stop_reason"].choices
_OF_ANY_ROW = {"positive", "positive_known", "reason_known", *STOP_REASONS.names}
# What the answers "always" and "sometimes" count for, in each measure of use.
_WORTH = {"b": (1, 0.5), "any_use": (1, 1), "always": (1, 0), "sometimes": (0, 1)}
# Respondents fall into three groups. An "owner" was asked about use after saying yes to the filter question on
# owning a net. One who said no and still answered has "borrowed" a net. For the rest, the question stands "alone".
_USE = (
    "led_own",
    "led_known",
    "borrowed_always",
    "borrowed_sometimes",
    *(f"{group}_{part}" for group in ("owner", "alone") for part in ("always", "sometimes", "known")),
)


def net_columns(survey: Survey) -> tuple[dict[str, Array], Array]:
    """The columns that these estimators sum, by pattern of answers, and the pattern of each row."""
    fields = [name for name in _FIELDS if name in survey.people]
    people = survey.people[[name for name in [*fields, "file"] if name in survey.people]]
    # Use is among the rows that were asked about it, and ownership among those that were asked about that.
    asked_use = survey.holds(next((name for name in ("net_use", "started") if name in people), "has_net"))
    asked_owning = survey.holds("has_net") & ("has_net" in people)
    if "has_net" not in people and "net_use" in survey.import_summary.of_members and HOUSEHOLD_NETS in survey.people:
        nets = survey.people[HOUSEHOLD_NETS].to_numpy()
        people = people.assign(has_net=np.select([nets > 0, nets == 0], [0, 1], BLANK).astype(np.int8))
    own_only = {name: survey.answers(name) for name in fields if name in ("stop_reason", "test_result")}
    people = people.assign(**own_only)
    alone = _use_stands_alone(people, asked_use)
    answers = people.drop(columns="file", errors="ignore")
    pattern, examples = patterns_of(alone, asked_use, asked_owning, *(answers[name].to_numpy() for name in answers))
    columns = _columns(answers.iloc[examples], alone[examples])
    for name in columns.keys() - _OF_ANY_ROW:
        columns[name] = columns[name] * (asked_owning if name in ("own", "own_known") else asked_use)[examples]
    return columns, pattern


def _use_stands_alone(people: pd.DataFrame, asked_use: Array) -> Array:
    """Which rows come from a file that did not ask who owns a net, or that also asked those without one about use."""
    file = pd.factorize(people["file"])[0] if "file" in people else np.zeros(len(people), int)
    no_net = chose(people, "has_net", "no") & asked_use
    asked_of_owning, without, answered_without = (
        np.bincount(file, each) for each in (chose(people, "has_net"), no_net, no_net & chose(people, "net_use"))
    )
    return ((asked_of_owning == 0) | (answered_without > without / 2))[file]


def use(measure: str) -> Estimator:
    """One of the measures of net use in `_WORTH`, among everyone."""
    worth = _WORTH[measure]
    return Estimator(
        _use(*worth), _USE, "use_known", subpopulation=_among_owners(*worth), of_each=(measure, "use_known")
    )


def owned_but_unused() -> Estimator:
    columns = ("led_own", "led_known", "alone_own", "alone_owning_known", "unused", "unused_known")
    return Estimator(_unused, columns, "use_known")


def omega_u(fields: Container[str]) -> Estimator:
    """The share of everyone who began to use a net within a year, per day."""

    def share_asked(t: Totals) -> Array:
        if "net_use" in fields:
            return _use(1, 1)(t)
        return _owners_led(t) if "has_net" in fields else np.ones(1)

    recent = mean_of("recent")
    return Estimator(
        lambda t: among(share_asked(t), t["recent"], t["recent_known"]) / DAYS,
        (*_USE, *recent.uses),
        "omega_u_known",
        high=1 / DAYS,
        subpopulation=Subpopulation(recent, "user", lambda t: share_asked(t) / DAYS),
    )


def omega_a() -> Estimator:
    """The share of everyone who had a net and use none, plus half the share who use one sometimes, per day."""
    stopped = mean_of("stopped")
    return Estimator(
        _giving_up,
        (*_USE, *stopped.uses, "non_user"),
        "omega_a_known",
        high=1 / DAYS,
        subpopulation=Subpopulation(stopped, "non_user", lambda t: (1 - _use(1, 1)(t)) / DAYS),
    )


def _columns(people: pd.DataFrame, alone: Array) -> dict[str, Array]:
    said = partial(chose, people)
    own, no_net, own_known = said("has_net", "yes"), said("has_net", "no"), said("has_net")
    columns = {"own": own, "own_known": own_known, "reason_known": said("stop_reason")}
    columns |= {name: said("stop_reason", name) for name in STOP_REASONS.names}
    for group, members in (("owner", own & ~alone), ("borrowed", no_net & ~alone), ("alone", alone)):
        columns |= {f"{group}_{choice}": members & said("net_use", choice) for choice in ("always", "sometimes")}
        columns[f"{group}_known"] = members & said("net_use")
    columns |= {"led_own": own & ~alone, "led_known": own_known & ~alone}
    columns |= {"alone_own": own & alone, "alone_owning_known": own_known & alone}
    columns |= {"unused": own & said("net_use", "never"), "unused_known": own & said("net_use")}
    asked = own | alone | (no_net & said("net_use"))
    user = asked & said("net_use", "always", "sometimes") if "net_use" in people else asked
    non_user = (no_net & ~alone & ~user) | (asked & said("net_use", "never"))
    for name, (always, sometimes) in _WORTH.items():
        columns[name] = user * (always * said("net_use", "always") + sometimes * said("net_use", "sometimes"))
    return columns | {
        "user": user,
        "non_user": non_user,
        "use_known": user | non_user,
        "recent": user & said("started", "under_a_year"),
        "recent_known": user & said("started"),
        "omega_u_known": non_user | (user & said("started")),
        "stopped": non_user & said("had_net", "yes"),
        "stopped_known": non_user & said("had_net"),
        "omega_a_known": user | (non_user & said("had_net")),
        "positive": said("test_result", "positive"),
        "positive_known": said("test_result"),
    }


def among(asked: Array, yes: Array, answered: Array) -> Array:
    """The share who were asked, times the mean among those of them who answered."""
    return np.where(np.real(asked) == 0, 0, asked * ratio(yes, answered))


def _owners_led(t: Totals) -> Array:
    """The share who own a net, where that question leads to the one on use."""
    return ratio(t["led_own"], t["led_known"])


def _use(always: float, sometimes: float) -> Callable[[Totals], Array]:
    """Mean use over everyone, scoring the two answers as given."""

    def formula(t: Totals) -> Array:
        groups = ("owner", "borrowed", "alone")
        owner, borrowed, alone = (always * t[f"{g}_always"] + sometimes * t[f"{g}_sometimes"] for g in groups)
        led = among(_owners_led(t), owner, t["owner_known"]) + ratio(borrowed, t["led_known"])
        usable = ~np.isnan(led)
        return ratio(np.where(usable, led, 0) * t["led_known"] + alone, usable * t["led_known"] + t["alone_known"])

    return formula


def _among_owners(always: float, sometimes: float) -> Subpopulation:
    def mean(t: Totals) -> Array:
        return ratio(always * t["owner_always"] + sometimes * t["owner_sometimes"], t["owner_known"])

    return Subpopulation(
        Estimator(mean, _USE, "owner_known"),
        "led_own",
        lambda t: t["led_own"] / (t["led_known"] + t["alone_known"]),
    )


def _unused(t: Totals) -> Array:
    return among(
        ratio(t["led_own"] + t["alone_own"], t["led_known"] + t["alone_owning_known"]), t["unused"], t["unused_known"]
    )


def _giving_up(t: Totals) -> Array:
    # Counted, because one minus the share of users may miss zero by rounding.
    anyone = np.real(t["non_user"]) > 0
    stopped = among(np.where(anyone, 1 - _use(1, 1)(t), 0), t["stopped"], t["stopped_known"])
    return (stopped + _use(0, 0.5)(t)) / DAYS
