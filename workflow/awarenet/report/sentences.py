"""What a model says, in sentences: the effect of nets, its verdict, what it would take, and what to measure."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from awarenet.report.numbers import beside_one, figure, fixed, known, percent, span
from awarenet.report.results import ModelResults, input_name
from awarenet.results.advice import Benchmark, PredictionError
from awarenet.results.model_records import EliminationTarget, ModelDescription, ModelSummary, RelativeR0, ScenariosRun
from awarenet.results.model_tables import SURVEY_GROUP, Lever, ParameterSource, SobolIndex


class _Unfitted(NamedTuple):
    reason: str
    hint: str


MOST_LEVERS = 12
PARAMETER_NAMES = {
    "b": "Net use",
    "M": "Awareness score",
    "omega_u": "Unaware-to-aware rate",
    "omega_a": "Aware-to-unaware rate",
}
_NAME = re.compile(r"(?<![\w.])(?P<model>[^\W\d]\w*\.)?(?P<name>[^\W\d]\w*)")
_WORTH_A_LARGER_SURVEY = 0.1
_NET_USE = {ParameterSource.SURVEY: "today's net use", ParameterSource.USER: "the net use set in survey.yaml"}
_UNFITTED = {
    "no prevalence": _Unfitted(
        "no prevalence was measured",
        "Test for malaria in the next survey, so that the model can be fitted and say what would end it.",
    ),
    "no infections": _Unfitted(
        "no model can be fitted to a prevalence of zero",
        "With no infections found, the survey cannot say how near malaria is to returning.",
    ),
    "out of reach": _Unfitted(
        "the model cannot reach this prevalence",
        "To say what would end transmission, use a model whose stable states can reach this prevalence.",
    ),
    "no steady state": _Unfitted(
        "the model's rates depend on time, which leaves no steady state to fit",
        "To say what would end transmission, fit a model whose rates are constant.",
    ),
    "no recruitment": _Unfitted(
        "the model's file names no recruitment of mosquitoes to fit",
        "Name that parameter, or else the rate of transmission, under 'recruitment', so that the model can be fitted.",
    ),
    "set by the user": _Unfitted(
        "survey.yaml sets mosquito recruitment in place of a fit",
        "Remove that setting, so that the model can be fitted and say what would end transmission.",
    ),
}


def main_findings(model: ModelResults) -> list[str]:
    summary = model.summary
    from_net_use = (row.source for row in model.parameters if re.search(r"\bb\b", row.from_survey))
    source_of_use = next(from_net_use, ParameterSource.ASSUMED)
    said = [effect_of_nets(summary.r0_relative_to_no_nets, source_of_use), verdict(summary, model.description)]
    if summary.fitted:
        said.append(what_it_takes(summary, model.scenarios_run))
    return [sentence for sentence in said if sentence]


def effect_of_nets(relative: RelativeR0 | None, source_of_use: ParameterSource) -> str | None:
    """This is the claim that a survey supports, since it needs neither population nor mosquito numbers."""
    if relative is None:
        return None
    subject = _NET_USE.get(source_of_use, "an assumed net use, which this survey did not measure,")
    fall = 1 - relative.estimate
    if abs(fall) < 1e-9:
        return f"In the model, {subject} does nothing to lower R0, the measure of how readily malaria spreads."
    verb, sign = ("lowers", 1) if fall > 0 else ("raises", -1)
    ends = sorted(sign * (1 - end) for end in relative.interval or () if end is not None)
    interval = f" (95% uncertainty interval {span(ends[0], ends[1], percent)})" if len(ends) == 2 else ""
    return (
        f"In the model, {subject} {verb} R0, the measure of how readily malaria spreads, "
        f"by {percent(abs(fall))}{interval} compared with no nets."
    )


def what_a_fit_sets(about: ModelDescription) -> str:
    return "the recruitment of mosquitoes" if about.mosquitoes else "the rate of transmission"


def how_r0_counts(about: ModelDescription) -> str:
    if about.counts_bites:
        return "It is counted per bite generation; the Ross–Macdonald number is its square."
    return "It is counted per generation of infection."


def fewer_draws(summary: ModelSummary) -> str:
    if summary.draws == summary.draws_asked_for:
        return ""
    return (
        f"A periodic model is slow to solve, so it has {summary.draws:,} draws in place of {summary.draws_asked_for:,}."
    )


def verdict(summary: ModelSummary, about: ModelDescription | None = None) -> str:
    unfitted, prevalence = _UNFITTED.get(summary.why_unfitted or ""), percent(summary.prevalence)
    if summary.r0 is None:
        if unfitted:
            return f"The model was not fitted: {unfitted.reason}. {summary.reasons['r0']}"
        return f"The model was fitted to a prevalence of {prevalence}. {summary.reasons['r0']}"
    r0, (lower, upper) = summary.r0, summary.r0_interval
    value = beside_one(r0)
    if known(lower):
        value += f" (95% uncertainty interval {span(lower, upper, beside_one)})"
    if unfitted is None:
        fit = f"Fitted to a prevalence of {prevalence}, R0 is {value}"
        if r0 >= 1:
            return f"{fit}, above the threshold of 1, and malaria persists."
        return f"{fit}; malaria persists although that is below 1, because this model can keep it alive there."
    side = "above 1" if r0 >= 1 else "below 1"
    if r0 < 1 and summary.endemic:
        side += ", where this model can still keep malaria alive"
    assumed = "rate of transmission" if about and not about.mosquitoes else "number of mosquitoes"
    return (
        f"R0 itself, {value}, is {side}, but it is only illustrative: {unfitted.reason}, "
        f"so it rests on an assumed {assumed} and cannot say whether malaria persists here."
    )


def target(name: str, found: EliminationTarget, today: float) -> str:
    """Says what net use or awareness would end transmission, or that none would."""
    what, style = ("net use", percent) if name == "b" else ("awareness", fixed)
    if found.smallest is None:
        is_below_one = found.r0_at_highest is not None and found.r0_at_highest < 1
        still = "falls, but an endemic state remains, at" if is_below_one else "stays at"
        r0 = beside_one(found.r0_at_highest)
        return f"no level of {what} alone ends transmission (at {style(found.highest)}, R0 {still} {r0})"
    if found.smallest <= today:
        return f"the model has no endemic state even at today's {what}"
    enough = math.ceil(found.smallest * 100) / 100  # This is rounded up, so that the figure named is enough.
    return f"{what} of {style(enough)} would end transmission"


def what_it_takes(summary: ModelSummary, scenarios: ScenariosRun) -> str | None:
    if summary.why_unfitted:
        return _UNFITTED[summary.why_unfitted].hint
    targets = {name: found for name, found in scenarios.targets.items() if found}
    if not targets:
        return None
    if all(found.smallest is None for found in targets.values()):
        which = " nor ".join({"b": "full net use", "M": "full awareness"}[name] for name in targets)
        start = f"neither {which} alone would" if len(targets) > 1 else f"even {which} would not"
        return f"In the model, {start} end transmission."
    return f"In the model, {listed([target(name, found, scenarios.today[name]) for name, found in targets.items()])}."


def measure_next(sobol: Sequence[SobolIndex], meanings: Mapping[str, str]) -> str | None:
    shares = {index.parameter: max(index.first, 0) for index in sobol if index.first is not None}
    if not shares:
        return None
    best = max(shares, key=lambda name: shares[name])
    meaning = meanings.get(best)
    name = f"the {in_a_sentence(meaning)}" if meaning else input_name(best).lower()
    said = f"Knowing {name} exactly would remove about {percent(min(shares[best], 1))} of the variance of R0."
    if SURVEY_GROUP not in shares:
        return f"{said} The model takes nothing from this survey, so a larger one would not help."
    helps = "would narrow it" if shares[SURVEY_GROUP] >= _WORTH_A_LARGER_SURVEY else "would do little to narrow it"
    return f"{said} A larger survey {helps}: its sampling error makes up {percent(min(shares[SURVEY_GROUP], 1))}."


def lever_in_words(lever: Lever, meanings: Mapping[str, str]) -> str:
    name = meanings.get(lever.parameter) or lever.parameter
    if list(meanings.values()).count(name) > 1:
        name += f" ({lever.parameter})"
    style = percent if name.lower() == "net use" else figure
    verb = "raised" if lever.changed_to > lever.value else "lowered"
    return f"{name} {verb} from {style(lever.value)} to {style(lever.changed_to)}"


def changes_in_words(changes: str, meanings: Mapping[str, str]) -> str:
    """A scenario's formulas with each name spelt out, as in "net use = max(net use, 0.8)"."""
    names = {**meanings, **PARAMETER_NAMES}

    def spelt_out(found: re.Match[str]) -> str:
        model, name = found["model"], found["name"]
        return in_a_sentence((meanings if model else names).get(name) or "") or found[0]

    return _NAME.sub(spelt_out, changes)


def denominators_in_words(by_title: Mapping[str, str], row: str) -> str:
    """A caption's sentence for a table with a column for each title, and a row for each group or area."""
    titles: dict[str, list[str]] = {}
    for title, denominator in by_title.items():
        titles.setdefault(denominator, []).append(f"“{title}”")
    if len(titles) < 2:
        return "".join(f"The denominator in each {row} is {denominator}." for denominator in titles)
    each = "; ".join(f"{denominator} for {listed(own)}" for denominator, own in titles.items())
    return f"The denominators in each {row} are {each}."


def listed(parts: Sequence[str]) -> str:
    return "".join(parts) if len(parts) < 2 else f"{', '.join(parts[:-1])} and {parts[-1]}"


def in_a_sentence(title: str) -> str:
    """A title without its capital, unless it starts with an abbreviation."""
    return title if title[1:2].isupper() else title[:1].lower() + title[1:]


def how_it_fared(name: str, errors: Mapping[Benchmark, PredictionError] | None) -> str:
    """`errors` is None for a model that is not on the evidence page."""
    if errors is None:
        return f"The model “{name}” was not tested against field evidence."
    trials = errors[Benchmark.TRIALS]
    reach = "" if trials.predicted == trials.of else f" in the {trials.predicted} that it can reach"
    return (
        f"Compared with {trials.of} trials of nets, the model “{name}” missed their effect on prevalence by "
        f"{fixed(100 * trials.mean_error, 0)} percentage points on average{reach}."
    )
