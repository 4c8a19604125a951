"""What a reader of a household survey's estimates must be warned of."""

from collections.abc import Iterator

import numpy as np

from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.estimation.indicators.ages import Ages
from awarenet.estimation.indicators.household_counts import HouseholdCounts, household_counts
from awarenet.reading.survey import HOUSEHOLD_NETS, Survey

_MANY_UNKNOWN = 0.2
_OLDEST_CHILD = 17


def household_warnings(survey: Survey) -> Iterator[str]:
    yield from _of_age_bands(survey)
    if HOUSEHOLD_NETS in survey.people:
        counts = household_counts(survey)
        yield from _of_blanks(survey, counts)
        if "net_use" in survey.import_summary.of_members:
            yield from _of_ages(survey, counts)
    if any(question.name == "stayed" and not question.is_field for question in survey.asked.values()):
        yield (
            "'stayed' is a question of your own, so everyone listed counts. To count only those who stayed last "
            "night, remove its kind in the questionnaire, and map its answers to yes or no."
        )


def _of_blanks(survey: Survey, counts: HouseholdCounts) -> Iterator[str]:
    """The reader cannot tell which blanks matter, since a household without a net may have skipped the question."""
    given = {"members": counts.size, "nets": counts.nets.values, "sleepers": counts.sleepers.values}
    if "net_use" in survey.import_summary.of_members:
        given["net_use"] = counts.use.values
    blanks = {count.question: count.blank for count in survey.import_summary.answers}
    thin = []
    for name in (name for name in given if name in survey.asked):
        rows = survey.holds(name)
        unknown = np.isnan(given[name][rows])
        stated = survey.answers(name)[rows] >= 0
        has_a_zero = (given[name][rows][stated] == 0).any() or (name == "nets" and counts.nets.was_skipped)
        if name in ("nets", "sleepers") and blanks[name] and unknown.any() and stated.any() and not has_a_zero:
            yield (
                Caveat.USE_OVERSTATED.warning(
                    f"No household has 0 for {name}, and {plural(int(unknown.sum()), 'blank')} counted as unknown. "
                    "If a blank means none, the figures are too high: "
                    f'add answers: {{{name}: {{"": 0}}}} to survey.yaml.'
                )
            )
        elif stated.any() and unknown.mean() > _MANY_UNKNOWN:
            thin.append(name)
    if thin:
        yield Caveat.LEFT_OUT.warning(
            f"Over a fifth gave no answer to {some(thin)}. The estimates assume that they are like those who did."
        )


def _of_age_bands(survey: Survey) -> Iterator[str]:
    ages = Ages(survey)
    if ages.are_in_years and (count := int(ages.is_band.sum())):
        yield (
            f"The mean age leaves out {plural(count, 'row')} with a band such as 60+ in place of an age, so it may be "
            "too low or too high. To count such a row, give its age in years in corrections.csv."
        )
    unsure = int(ages.may_be_under_five.sum())
    if not unsure or {"net_use", "test_result", "slide_result"}.isdisjoint(survey.asked):
        return
    if ages.under_five.any():
        yield (
            f"The figures on children under five leave out {plural(unsure, 'row')} whose band of ages does not show "
            "whether the person is under five. To count such a row, give its age in years in corrections.csv."
        )
    elif "net_use" in survey.import_summary.of_members or (ages.start < 5).any():
        yield (
            "The bands of ages do not show who is under five, so there is no use_under_5 or other figure that needs "
            "this. See the results by age, or give every age in years."
        )


def _of_ages(survey: Survey, counts: HouseholdCounts) -> Iterator[str]:
    ages = Ages(survey)
    listed = ages.end[~counts.is_household & (ages.is_band | np.isfinite(ages.exact))]
    if len(listed) and listed.max() <= _OLDEST_CHILD + 1:
        yield (
            Caveat.USE_OVERSTATED.warning(
                "Only children are listed, so net use is theirs alone. Access and enough nets need the whole "
                "household's size: without a column of members, they are too high."
            )
        )
