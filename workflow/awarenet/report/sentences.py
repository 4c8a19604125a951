"""What a model says, in sentences: the effect of nets, its verdict, what it would take, and what to measure."""

from collections.abc import Mapping, Sequence
from typing import Any

from awarenet.report.numbers import beside_one, fixed, known, percent, span
from awarenet.report.results import input_name

Data = Mapping[str, Any]
_WORTH_A_LARGER_SURVEY = 0.1
_NET_USE = {"survey": "today's net use", "user": "the net use set in survey.yaml"}
# Why a model was not fitted, and what would mend that.
_UNFITTED = {
    "no prevalence": (
        "no prevalence was measured",
        "Test for malaria in the next survey, so that the model can be fitted and say what would end it.",
    ),
    "no infections": (
        "no model can be fitted to a prevalence of zero",
        "With no infections found, the survey cannot say how near malaria is to returning.",
    ),
    "out of reach": (
        "the model cannot reach this prevalence",
        "To say what would end transmission, use a model whose stable states can reach this prevalence.",
    ),
    "no steady state": (
        "the model's rates depend on time, which leaves no steady state to fit",
        "To say what would end transmission, fit a model whose rates are constant.",
    ),
    "no recruitment": (
        "the model's file names no recruitment of mosquitoes to fit",
        "Name that parameter under 'recruitment', so that the model can be fitted.",
    ),
    "set by the user": (
        "survey.yaml sets mosquito recruitment in place of a fit",
        "Remove that setting, so that the model can be fitted and say what would end transmission.",
    ),
}


def effect_of_nets(summary: Data, source_of_use: str) -> str | None:
    """This is the claim that a survey supports, since it needs neither population nor mosquito numbers."""
    relative = summary["r0_relative_to_no_nets"]
    if not relative:
        return None
    subject = _NET_USE.get(source_of_use, "an assumed net use, which this survey did not measure,")
    change = 1 - relative["estimate"]
    if abs(change) < 1e-9:
        return f"In the model, {subject} does nothing to lower R0, the measure of how readily malaria spreads."
    bounds = sorted((1 - end) * (1 if change > 0 else -1) for end in relative["interval"] if known(end))
    sure = f" (95% interval {span(bounds[0], bounds[1], percent)})" if len(bounds) == 2 else ""
    verb = "lowers" if change > 0 else "raises"
    return (
        f"In the model, {subject} {verb} R0, the measure of how readily malaria spreads, "
        f"by {percent(abs(change))}{sure} compared with no nets."
    )


def verdict(summary: Data) -> str:
    if summary["r0"] is None:
        if summary["fitted"]:
            return (
                f"The model was fitted to a prevalence of {percent(summary['prevalence'])}. {summary['reasons']['r0']}"
            )
        return f"The model was not fitted: {_UNFITTED[summary['why_unfitted']][0]}. {summary['reasons']['r0']}"
    r0, (lower, upper) = summary["r0"], summary["r0_interval"]
    value = f"{beside_one(r0)} ({span(lower, upper, beside_one)})" if known(lower) else beside_one(r0)
    if summary["fitted"]:
        fit = f"Fitted to a prevalence of {percent(summary['prevalence'])}, R0 is {value}"
        if r0 >= 1:
            return f"{fit}, above the threshold of 1, and malaria persists."
        return f"{fit}; malaria persists although that is below 1, because this model can keep it alive there."
    side = "above 1" if r0 >= 1 else "below 1"
    if r0 < 1 and summary["endemic"]:
        side += ", where this model can still keep malaria alive"
    lack = _UNFITTED[summary["why_unfitted"]][0]
    return (
        f"R0 itself, {value}, is {side}, but it is only illustrative: {lack}, "
        "so it rests on an assumed number of mosquitoes and cannot say whether malaria persists here."
    )


def target(name: str, found: Data, today: float) -> str:
    """The least net use or awareness that ends transmission, or that none does."""
    what, style = ("net use", percent) if name == "b" else ("awareness", fixed)
    if found["smallest"] is None:
        r0 = beside_one(found["r0_at_highest"])
        still = "stays at" if found["r0_at_highest"] >= 1 else "falls, but an endemic state remains, at"
        return f"no level of {what} alone ends transmission (at {style(found['highest'])}, R0 {still} {r0})"
    if found["smallest"] <= today:
        return f"the model has no endemic state even at today's {what}"
    step = 0.01  # rounded up, so that the figure named is enough
    return f"{what} of {style(-(-found['smallest'] // step) * step)} would end transmission"


def what_it_takes(summary: Data, scenarios: Data) -> str | None:
    targets = {name: found for name, found in scenarios["targets"].items() if found}
    if not summary["fitted"]:
        return _UNFITTED[summary["why_unfitted"]][1]
    if not targets:
        return None
    if all(found["smallest"] is None for found in targets.values()):
        which = " nor ".join({"b": "full net use", "M": "full awareness"}[name] for name in targets)
        start = f"neither {which} alone would" if len(targets) > 1 else f"even {which} would not"
        return f"In the model, {start} end transmission."
    return f"In the model, {listed([target(k, found, scenarios['today'][k]) for k, found in targets.items()])}."


def measure_next(sobol: Sequence[Data], meanings: Mapping[str, str]) -> str | None:
    shares = {row["parameter"]: max(row["first"], 0) for row in sobol if known(row["first"])}
    if not shares:
        return None
    best = max(shares, key=lambda name: shares[name])
    name = (
        f"the {meanings[best][0].lower()}{meanings[best][1:]} ({best})"
        if meanings.get(best)
        else input_name(best).lower()
    )
    said = f"Knowing {name} exactly would remove about {percent(min(shares[best], 1))} of the variance of R0."
    if "(survey)" not in shares:
        return f"{said} The model takes nothing from this survey, so a larger one would not help."
    helps = "would narrow it" if shares["(survey)"] >= _WORTH_A_LARGER_SURVEY else "would do little to narrow it"
    return f"{said} A larger survey {helps}: its sampling error makes up {percent(min(shares['(survey)'], 1))}."


def listed(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} and {parts[-1]}"


def how_it_fared(name: str, errors: Mapping[str, Data] | None) -> str:
    """`errors` is None for a model that the evidence page does not hold."""
    if errors is None:
        return f"The model {name} was not tested against field evidence."
    trials = errors["trials"]
    reach = "" if trials["predicted"] == trials["of"] else f" in the {trials['predicted']} that it can reach"
    return (
        f"Held against {trials['of']} trials of nets, the model {name} missed their effect on prevalence by "
        f"{fixed(100 * trials['mean_error'], 0)} percentage points on average{reach}."
    )
