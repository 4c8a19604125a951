"""Figures of net use and of the Likert statements."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from awarenet.questionnaire.choices import AGREEMENT
from awarenet.report.figures.questions import diverging_bars, share_bars
from awarenet.report.figures.style import BLUE, INK, ORANGE, PALE, drawing, wrapped
from awarenet.report.indicators import reported
from awarenet.report.numbers import percent
from awarenet.report.questions import LabelledEstimate, labelled, numbered_wording, with_n
from awarenet.report.results import SurveyResults
from awarenet.results.indicators import IndicatorEstimate, Theme, Topic

_MOST_ITEMS, _MOST_REASONS = 40, 25
_NARROWEST_WITH_A_NUMBER = 0.06


def draw_likert_items(survey: SurveyResults) -> None:
    items = [item for item in survey.likert_items if item.estimate is not None][:_MOST_ITEMS]
    if not items:
        return
    wordings = [with_n(numbered_wording(item), item.n) for item in items]
    shares = np.array([item.shares for item in items], float)
    diverging_bars(survey.figures / "likert", wordings, AGREEMENT.labels, shares)


def draw_nets(survey: SurveyResults) -> None:
    nets = survey.indicators.of_topic(Topic.NETS)
    _indicator_bars(
        survey.figures / "reasons", [each for each in nets.of_theme(Theme.STOP_REASONS).values() if each.estimate]
    )
    unused = sorted(nets.of_theme(Theme.UNUSED_REASONS).values(), key=lambda each: -each.estimate)
    _indicator_bars(survey.figures / "unused_reasons", [each for each in unused if each.estimate][:_MOST_REASONS])
    access, use = nets.get("access"), nets.use
    if access is None or not use or use.denominator != access.denominator:
        _indicator_bars(survey.figures / "nets", [each for each in reported(survey).values() if _is_of_use(each)])
    else:
        steps = [
            LabelledEstimate("Everyone", 1, 1, 1),
            labelled("With access to a net", access),
            labelled(use.title, use),
        ]
        share_bars(survey.figures / "cascade", steps, f"Share of {access.denominator}")


def _is_of_use(estimate: IndicatorEstimate) -> bool:
    return estimate.theme is Theme.USE or estimate.indicator in ("access", "lives_with_net", "household_ownership")


def _indicator_bars(path: Path, estimates: Sequence[IndicatorEstimate]) -> None:
    """The axis names the denominator if all the bars share it. Otherwise each bar names its own."""
    denominators = {each.denominator for each in estimates}
    if len(denominators) == 1:
        share_bars(path, [labelled(each.title, each) for each in estimates], f"Share of {denominators.pop()}")
    elif estimates:
        share_bars(path, [labelled(f"{each.title} (of {each.denominator})", each) for each in estimates], "Share", 36)


def draw_use_gap(survey: SurveyResults) -> None:
    """Everyone as one bar, split by whether they use a net and, if not, by whether they have one."""
    if survey.indicators.use is None:
        return
    use, gap = survey.indicators.use.estimate, survey.indicators.of_topic(Topic.NETS).get("use_gap")
    parts = [("Use a net", use, BLUE)]
    # The parts add up only if both are shares of the same people.
    if gap and gap.denominator == survey.indicators.use.denominator:
        without = max(1 - use - gap.estimate, 0)
        parts += [("Could, but do not", gap.estimate, ORANGE), ("Non-users with no net to use", without, PALE)]
    else:
        parts.append(("Do not", 1 - use, PALE))
    with drawing(survey.figures / "gap", 0.95) as figure:
        axes, left = figure.subplots(), 0.0
        for label, share, colour in parts:
            axes.barh(0, share, 1, left, color=colour, edgecolor="white", label=f"{label}: {percent(share)}")
            if share > _NARROWEST_WITH_A_NUMBER:
                ink = "white" if colour == BLUE else INK
                axes.text(
                    left + share / 2, 0, percent(share), color=ink, ha="center", va="center", size=13, weight="bold"
                )
            left += share
        axes.set(xlim=(0, 1), ylim=(-0.5, 0.5))
        axes.set_axis_off()
        axes.set_title(wrapped(f"Of {survey.indicators.use.denominator}", 100, 1), fontsize=8.5, pad=2)
        figure.legend(loc="outside lower center", ncols=3, handlelength=1, columnspacing=1.2, handletextpad=0.5)
