"""The registry of indicators on nets and malaria tests. Each is declared here, and nowhere else.

An entry appears in every survey that has what it `needs`. Its meaning is saved with its estimate, and the reports,
the workbook, `awarenet check` and `load_survey` show it from there. Scores and single questions are not listed
here, because the questionnaire declares them.
"""

from awarenet.estimation.design.linearisation import mean_of
from awarenet.estimation.indicators import households, listed_nets, nets
from awarenet.estimation.indicators.definition import Definition
from awarenet.estimation.indicators.row_shares import HOUSEHOLD_DATA, Share
from awarenet.results.indicators import Base, Denominator, Meaning, Theme, Unit

ROWS, HOUSEHOLDS, PEOPLE = Denominator(Base.ROWS), Denominator(Base.HOUSEHOLDS), Denominator(Base.PEOPLE)


def _measure_of_use(name: str, label: str) -> Definition:
    meaning = Meaning(label, ROWS, Theme.USE, is_key=False)
    return Definition(name, meaning, needs=("net_use",), formula=lambda _: nets.use(name))


def _reason_for_stopping(name: str, label: str) -> Definition:
    denominator = Denominator(Base.ROWS, who="gave a reason for stopping")
    meaning = Meaning(label, denominator, Theme.STOP_REASONS, is_key=False)
    return Definition(name, meaning, needs=("stop_reason",), formula=lambda _: mean_of(name, "reason_known"))


REGISTRY = (
    Definition(
        "ownership",
        Meaning("Owns a net", ROWS, Theme.USE, title="Net ownership"),
        needs=("has_net",),
        formula=lambda _: mean_of("own"),
        is_drawn=True,
    ),
    Definition(
        "b",
        Meaning("Net use (b)", ROWS, Theme.USE, title="Net use"),
        needs=("net_use",),
        formula=lambda _: nets.use("b"),
        is_drawn=True,
    ),
    _measure_of_use("any_use", "Uses a net at all"),
    _measure_of_use("always", "Always uses a net"),
    _measure_of_use("sometimes", "Sometimes uses a net"),
    Definition(
        "unused",
        Meaning("Owns a net and never uses it", ROWS, Theme.USE, is_key=False),
        needs=("has_net", "net_use"),
        formula=lambda _: nets.owned_but_unused(),
    ),
    # The two rates keep the labels that they were released with, and reports use their titles.
    Definition(
        "omega_u",
        Meaning(
            "Rate of taking up nets (omega_u)",
            ROWS,
            Theme.TRANSITIONS,
            Unit.PER_DAY,
            title="Unaware-to-aware rate",
        ),
        needs=("started",),
        formula=lambda rows: nets.omega_u(rows.available),
        is_drawn=True,
    ),
    Definition(
        "recent",
        Meaning(
            "Users who began within a year", Denominator(Base.ROWS, who="use a net"), Theme.TRANSITIONS, is_key=False
        ),
        needs=("started",),
        formula=lambda _: mean_of("recent"),
    ),
    Definition(
        "omega_a",
        Meaning(
            "Rate of giving up nets (omega_a)",
            ROWS,
            Theme.TRANSITIONS,
            Unit.PER_DAY,
            title="Aware-to-unaware rate",
        ),
        needs=("net_use", "had_net"),
        formula=lambda _: nets.omega_a(),
        is_drawn=True,
    ),
    Definition(
        "stopped",
        Meaning("Non-users who had a net", Denominator(Base.ROWS, who="use no net"), Theme.TRANSITIONS, is_key=False),
        needs=("net_use", "had_net"),
        formula=lambda _: mean_of("stopped"),
    ),
    *map(_reason_for_stopping, nets.STOP_REASONS.names, nets.STOP_REASONS.labels),
    Definition(
        "prevalence",
        Meaning(
            "Tested positive",
            Denominator(Base.TESTED, wording="{} with a test result"),
            Theme.TESTS,
            title="Malaria prevalence by {test}",
        ),
        needs=("test_result",),
        formula=lambda _: mean_of("positive"),
        is_drawn=True,
    ),
    Definition(
        "household_ownership",
        Meaning("Households with a {net}", HOUSEHOLDS, Theme.HOUSEHOLDS),
        needs=(HOUSEHOLD_DATA,),
        formula=lambda rows: Share(rows.owns_net, among=rows.is_household),
    ),
    Definition(
        "lives_with_net",
        Meaning("People whose household has a net", PEOPLE, Theme.HOUSEHOLDS),
        needs=("has_net",),
        formula=households.living_with_a_net,
        is_drawn=True,
    ),
    Definition(
        "household_enough_nets",
        Meaning(
            "Households with a net for every two people",
            Denominator(Base.HOUSEHOLDS, wording="{} in which someone stayed last night"),
            Theme.HOUSEHOLDS,
        ),
        needs=(HOUSEHOLD_DATA,),
        formula=households.enough_nets,
    ),
    Definition(
        "access",
        Meaning("People with access to a net", PEOPLE, Theme.HOUSEHOLDS, title="Access to a net"),
        needs=(HOUSEHOLD_DATA,),
        formula=households.access,
        is_drawn=True,
    ),
    Definition(
        "household_use",
        Meaning(
            "People who slept under a net, by the household's count",
            PEOPLE,
            Theme.HOUSEHOLDS,
            title="Net use by the household's count",
        ),
        needs=(HOUSEHOLD_DATA,),
        formula=households.use_by_count,
        is_drawn=True,
        substitutes_for="b",
    ),
    Definition(
        "use_under_5",
        Meaning("Net use of children under five", "children under five", Theme.HOUSEHOLDS),
        needs=("net_use", "age"),
        formula=lambda rows: Share(rows.net_use, among=rows.is_under_five),
    ),
    Definition(
        "use_pregnant",
        Meaning("Net use of pregnant women", "pregnant women", Theme.HOUSEHOLDS),
        needs=("net_use", "pregnant"),
        formula=lambda rows: Share(rows.net_use, among=rows.answered("pregnant", "yes")),
    ),
    Definition(
        "use_to_access",
        Meaning(
            "Use over access", "people with access to a net", Theme.HOUSEHOLDS, Unit.NUMBER, title="Use-to-access ratio"
        ),
        needs=(HOUSEHOLD_DATA,),
        formula=households.use_to_access,
    ),
    Definition(
        "use_gap",
        Meaning("People who could use a net and do not", PEOPLE, Theme.USE, title="Use gap"),
        needs=(HOUSEHOLD_DATA,),
        formula=households.use_gap,
        is_drawn=True,
    ),
    Definition(
        "use_gap_of_owners",
        Meaning("People who have a net and do not use it", ROWS, Theme.USE),
        needs=("net_use",),
        formula=households.owners_not_using,
        substitutes_for="use_gap",
    ),
    Definition(
        "nets_used",
        Meaning(
            "Nets that someone slept under last night",
            Denominator(Base.TREATED_NETS),
            Theme.HOUSEHOLDS,
            title="Nets in use",
        ),
        needs=("net_slept_under",),
        formula=listed_nets.nets_used,
    ),
    Definition(
        "child_prevalence",
        Meaning(
            "Children under five who tested positive",
            "children under five with a test result",
            Theme.TESTS,
            title="Child prevalence by {test}",
        ),
        needs=("test_result",),
        formula=lambda rows: Share(rows.tested_positive("test_result"), among=rows.tested_under_five("test_result")),
        is_drawn=True,
    ),
    Definition(
        "child_microscopy",
        Meaning(
            "Children under five who were positive by microscopy",
            "children under five with a result by microscopy",
            Theme.TESTS,
            title="Child prevalence by microscopy",
        ),
        needs=("slide_result",),
        formula=lambda rows: Share(rows.tested_positive("slide_result"), among=rows.tested_under_five("slide_result")),
        is_drawn=True,
    ),
)
