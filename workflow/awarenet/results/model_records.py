"""What the JSON files of one model at one survey's site hold."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from awarenet.results.json_file import JsonFile

Interval = tuple[float | None, float | None]


@dataclass(frozen=True)
class Flow:
    origin: Annotated[str | None, Field(validation_alias="from")]
    to: str | None
    infection: bool
    declared_rate: str  # as the model's file has it, before its groups were written out


@dataclass(frozen=True)
class StructuralCheck:
    name: str
    passed: bool
    detail: str


@dataclass(frozen=True)
class ModelDescription:
    """The part of `model.json` that reports show. The file also has the next-generation matrices."""

    name: str
    title: str
    is_shipped: bool
    citation: str
    calibrated_to: str
    time_unit: str
    period: float | None
    states: dict[str, str]
    declared_as: dict[str, str]  # each state's name in the model's file, before its groups were written out
    people: list[str]
    mosquitoes: list[str]
    infected_states: list[str]  # those of the next-generation matrix
    every_infected_state: list[str]
    seeded_states: list[str]  # those that could never leave zero, and so start above it when malaria arrives
    counts_bites: bool  # whether a generation of R0 is one bite
    flows: list[Flow]
    equations_mathml: list[str]
    outputs: dict[str, str]
    r0_formula: str | None
    checks: list[StructuralCheck]


@dataclass(frozen=True)
class Equilibrium:
    state: dict[str, float | None]
    stable: bool
    prevalence: float | None
    stability: str


@dataclass(frozen=True)
class Cycle:
    lowest_prevalence: float
    highest_prevalence: float
    period_days: float


@dataclass(frozen=True)
class RelativeR0:
    """R0 as a share of R0 with no nets. `interval_survey` allows for the survey's sampling error alone."""

    estimate: float
    interval: Interval | None
    interval_survey: Interval | None


@dataclass(frozen=True)
class Implication:
    """A quantity that the fit implies and that field studies have measured. `wording` has a {} for the value."""

    name: str
    wording: str
    value: float | None
    lowest: float
    highest: float
    implausible: bool


@dataclass(frozen=True, kw_only=True)
class ModelSummary:
    """The model's analysis at the site's central values, with its uncertainty. `reasons` explains each None."""

    r0: float | None
    critical_r0: float | None
    bifurcation: str | None
    folds: list[float | None] | None
    disease_free: dict[str, float | None] | None
    disease_free_stable: bool | None
    disease_free_stability: str | None
    endemic: list[Equilibrium] | None
    cycles: list[Cycle] | None
    burns_out: bool
    elasticities: dict[str, float | None] | None
    reasons: dict[str, str]
    warnings: list[str]
    parameters: dict[str, float | None]
    r0_interval: Interval
    r0_interval_survey: Interval | None
    r0_published_recruitment: float | None
    r0_relative_to_no_nets: RelativeR0 | None
    persistence: str
    bifurcation_in_words: str | None
    implies: list[Implication] | None
    fitted: bool
    why_unfitted: str | None
    prevalence: float | None
    prevalence_measured: bool
    population: float | None
    population_scales_counts_only: bool
    draws: int
    draws_asked_for: int  # more than `draws` if the model is too slow for them all
    draws_failed: int
    solutions_failed: int
    noise: dict[str, float]
    own_starts: bool
    counted_states: list[str]  # those that grow with the population
    share_states: list[str]  # those of a population whose states add up to 1


@dataclass(frozen=True)
class SensitivityRun:
    draws_without_r0: int
    solutions_failed: int
    sobol_samples: int
    sobol_failed: int
    sobol_largest_change: float | None
    sobol_converged: bool
    sobol_first_order_only: bool
    sobol_of_logarithm: bool


@dataclass(frozen=True)
class EliminationTarget:
    """`smallest` is the least net use or awareness that ends transmission, and None if even `highest` does not."""

    smallest: float | None
    highest: float
    r0_at_highest: float | None


@dataclass(frozen=True)
class ScenariosRun:
    years: int
    starts_endemic: bool
    share_starting_endemic: float
    skipped: dict[str, str]  # the reason for each scenario that was not run
    today: dict[str, float]
    targets: dict[str, EliminationTarget | None]


MODEL_DESCRIPTION = JsonFile("model.json", ModelDescription)
MODEL_SUMMARY = JsonFile("summary.json", ModelSummary)
SENSITIVITY_RUN = JsonFile("sensitivity.json", SensitivityRun)
SCENARIOS_RUN = JsonFile("scenarios.json", ScenariosRun)
