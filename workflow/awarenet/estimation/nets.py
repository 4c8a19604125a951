"""What is estimated from the answers, each as a formula in weighted totals.

Those who skip a question are known zeros, and only those asked can be missing. So a share of
everyone is the share who were asked, times the mean among those of them who answered.
"""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.estimation.estimate import Gate, Indicator, Totals, ratio
from awarenet.questionnaire.questions import BLANK, QUESTIONS, WRONG_BELIEFS
from awarenet.reading.survey import Survey

PARAMETERS = ("b", "M", "omega_u", "omega_a")
DAYS = 365
SUBSCALES = {
    name: [q.name for q in QUESTIONS.values() if q.subscale == name]
    for name in dict.fromkeys(q.subscale for q in QUESTIONS.values() if q.subscale)
}
# Each label, and what "always" and "sometimes" count for.
_KINDS_OF_USE = {
    "b": ("Net use (b)", 1, 0.5),
    "any_use": ("Uses a net at all", 1, 1),
    "always": ("Always uses a net", 1, 0),
    "sometimes": ("Sometimes uses a net", 0, 1),
}
_USE = (
    "own",
    "own_known",
    *(f"{group}_{part}" for group in ("owner", "alone") for part in ("always", "sometimes", "known")),
)


def scored(survey: Survey, also_reverse: Sequence[str] = ()) -> dict[str, Array]:
    """Scores from 1 to 5, with 0 for no answer. Every statistic of the scale starts from this table."""
    flipped = {*survey.about["reversed"], *also_reverse}
    answers = {name: survey.people[name].to_numpy() for name in survey.items if name in survey.people}
    return {
        name: np.where(a < 0, 0, 5 - a if name in flipped else a + 1).astype(np.int8) for name, a in answers.items()
    }


def score_sets(survey: Survey) -> dict[str, tuple[str, list[str], list[str]]]:
    """Each mean score's label, its statements, and those that it reverses beyond the settings."""
    sets: dict[str, tuple[str, list[str], list[str]]] = {"M": ("Awareness score (M)", survey.items, [])}
    if wrong := [name for name in WRONG_BELIEFS if name in survey.items and name not in survey.about["reversed"]]:
        sets["M_reversed"] = f"Awareness with statement {wrong[0][1:]} reversed", survey.items, wrong
    for name, members in SUBSCALES.items():
        sets[name] = f"{name.capitalize()} subscale", [item for item in members if item in survey.items], []
    return {name: entry for name, entry in sets.items() if entry[1]}


def mean_of(name: str, label: str, low: float = 0, high: float = 1) -> Indicator:
    """The column `name` over the column `name_known`."""
    known = f"{name}_known"
    return Indicator(label, lambda t: ratio(t[name], t[known]), (name, known), known, low, high)


def define(survey: Survey, scores: Sequence[str] | None = None) -> tuple[dict[str, Indicator], dict[str, Array]]:
    """The indicators that this survey's questions allow, and the columns that they total."""
    columns, fields = _net_columns(survey.people), set(survey.about["fields"])
    found: dict[str, Indicator] = {}
    for name, (label, items, reverse) in score_sets(survey).items():
        if survey.tally is None and (scores is None or name in scores):
            table, nothing = scored(survey, reverse), np.zeros(len(survey.people), np.int16)
            columns[name] = sum((table[item] for item in items), nothing)
            columns[f"{name}_known"] = sum((table[item] > 0 for item in items), nothing)
            found[name] = mean_of(name, label, 1, 5)
    if "has_net" in fields:
        found["ownership"] = mean_of("own", "Owns a net")
    if "net_use" in fields:
        for name, (label, *worth) in _KINDS_OF_USE.items():
            found[name] = Indicator(label, _use(*worth), _USE, "use_known", gate=_among_owners(*worth))
    if {"has_net", "net_use"} <= fields:
        found["unused"] = Indicator("Owns a net and never uses it", _unused, (*_USE, "owner_never"), "use_known")
    if "started" in fields:
        asked = _use(1, 1) if "net_use" in fields else _owners if "has_net" in fields else lambda t: np.ones(1)
        recent = mean_of("recent", "Users who began within a year")
        found["omega_u"] = Indicator(
            "Rate of taking up nets (omega_u)",
            lambda t: _among(asked(t), t["recent"], t["recent_known"]) / DAYS,
            (*_USE, *recent.uses),
            "omega_u_known",
            high=1 / DAYS,
            gate=Gate(recent, "user", lambda t: asked(t) / DAYS),
        )
        found["recent"] = recent
    if {"net_use", "had_net"} <= fields:
        stopped = mean_of("stopped", "Non-users who had a net")
        found["omega_a"] = Indicator(
            "Rate of giving up nets (omega_a)",
            _giving_up,
            (*_USE, *stopped.uses, "owner_never", "alone_never", "no_net"),
            "omega_a_known",
            high=1 / DAYS,
            gate=Gate(stopped, "non_user", lambda t: (1 - _use(1, 1)(t)) / DAYS),
        )
        found["stopped"] = stopped
    if "stop_reason" in fields:
        reasons, scale = survey.people["stop_reason"].to_numpy(), QUESTIONS["stop_reason"].scale
        for position, name in enumerate(scale.names):
            columns |= {name: reasons == position, f"{name}_known": reasons >= 0}
            found[name] = mean_of(name, scale.labels[position])
    if "test_result" in fields:
        found["prevalence"] = mean_of("positive", "Tested positive")
    return found, columns


def _net_columns(people: pd.DataFrame) -> dict[str, Array]:
    def chose(name: str, *choices: str) -> Array:
        answers = people[name].to_numpy() if name in people else np.full(len(people), BLANK, np.int8)
        return QUESTIONS[name].scale.among(answers, choices) if choices else answers >= 0

    own, no_net, own_known = chose("has_net", "yes"), chose("has_net", "no"), chose("has_net")
    # In a file that did not ask about owning a net, the question on use stands alone.
    file = pd.factorize(people["file"])[0] if "file" in people else np.zeros(len(people), int)
    alone = np.bincount(file, own_known)[file] == 0
    columns = {"own": own, "own_known": own_known, "no_net": no_net}
    for group, members in (("owner", own), ("alone", alone)):
        columns |= {
            f"{group}_{choice}": members & chose("net_use", choice) for choice in ("always", "sometimes", "never")
        }
        columns[f"{group}_known"] = members & chose("net_use")
    asked = own | alone
    user = asked & chose("net_use", "always", "sometimes") if "net_use" in people else asked
    non_user = no_net | (asked & chose("net_use", "never"))
    return columns | {
        "user": user,
        "non_user": non_user,
        "use_known": user | non_user,
        "recent": user & chose("started", "under_a_year"),
        "recent_known": user & chose("started"),
        "omega_u_known": non_user | (user & chose("started")),
        "stopped": non_user & chose("had_net", "yes"),
        "stopped_known": non_user & chose("had_net"),
        "omega_a_known": user | (non_user & chose("had_net")),
        "positive": chose("test_result", "positive"),
        "positive_known": chose("test_result"),
    }


def _among(asked: Array, yes: Array, answered: Array) -> Array:
    return np.where(np.real(asked) == 0, 0, asked * ratio(yes, answered))


def _owners(t: Totals) -> Array:
    return ratio(t["own"], t["own_known"])


def _use(always: float, sometimes: float) -> Callable[[Totals], Array]:
    """Mean use over everyone, scoring the two answers as given."""

    def formula(t: Totals) -> Array:
        owner, alone = (always * t[f"{g}_always"] + sometimes * t[f"{g}_sometimes"] for g in ("owner", "alone"))
        led = _among(_owners(t), owner, t["owner_known"])
        usable = ~np.isnan(led)
        return ratio(np.where(usable, led, 0) * t["own_known"] + alone, usable * t["own_known"] + t["alone_known"])

    return formula


def _among_owners(always: float, sometimes: float) -> Gate:
    def mean(t: Totals) -> Array:
        return ratio(always * t["owner_always"] + sometimes * t["owner_sometimes"], t["owner_known"])

    return Gate(
        Indicator("", mean, _USE, "owner_known"), "own", lambda t: t["own"] / (t["own_known"] + t["alone_known"])
    )


def _unused(t: Totals) -> Array:
    return _among(_owners(t), t["owner_never"], t["owner_known"])


def _giving_up(t: Totals) -> Array:
    # Counted, because one minus the share of users may miss zero by rounding.
    anyone = np.real(t["no_net"] + t["owner_never"] + t["alone_never"]) > 0
    stopped = _among(np.where(anyone, 1 - _use(1, 1)(t), 0), t["stopped"], t["stopped_known"])
    return (stopped + _use(0, 0.5)(t)) / DAYS
