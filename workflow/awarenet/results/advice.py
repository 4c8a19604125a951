"""The options of a programme, what they rest on, and the evidence for their model."""

from dataclasses import dataclass
from enum import StrEnum

from awarenet.results.indicators import Source
from awarenet.results.json_file import JsonFile, NotAvailable
from awarenet.results.table import Count, NonNegative, Proportion, Table
from awarenet.settings import NetType


@dataclass(frozen=True, kw_only=True)
class OptionResult:
    """A change is relative to today, so −0.2 is a fifth fewer. Costs are in US dollars for three years."""

    option: str
    label: str
    access: Proportion
    cases_change: float | None
    cases_change_lower: float | None
    cases_change_upper: float | None
    prevalence_change: float | None
    prevalence_change_lower: float | None
    prevalence_change_upper: float | None
    use: Proportion
    use_lower: Proportion
    use_upper: Proportion
    cost_per_1000: NonNegative
    cost_per_1000_lower: NonNegative
    cost_per_1000_upper: NonNegative
    cases_averted_per_1000: float | None
    cases_averted_per_1000_lower: float | None
    cases_averted_per_1000_upper: float | None
    cost_per_case: NonNegative | None
    cost_per_case_lower: NonNegative | None
    cost_per_case_upper: NonNegative | None
    cases_averted: float | None
    no_room: str  # why the option can change nothing here, if it cannot
    cost_per_user: NonNegative | None  # dollars for each extra user
    cost_per_user_lower: NonNegative | None
    cost_per_user_upper: NonNegative | None
    assumes: str  # what the row rests on that neither the survey nor its settings gave


@dataclass(frozen=True)
class WhatIfPoint:
    """A point of the grid that the report's sliders interpolate."""

    child_prevalence: Proportion
    use: Proportion
    cases_change: float | None


class AccessSource(StrEnum):
    ACCESS = "access"
    OWNERSHIP = "ownership"
    ASSUMED = "assumed"


class Verdict(StrEnum):
    NETS = "nets"
    CAMPAIGN = "campaign"
    UNCLEAR = "unclear"


@dataclass(frozen=True)
class MoreUse:
    """The change in cases if net use rose by ten points, or to everyone, by whatever means."""

    use: float
    cases_change: float
    interval: tuple[float, float]


@dataclass(frozen=True)
class ChildPrevalenceUsed:
    by_microscopy: float
    source: Source
    test: str | None
    as_tested: float | None
    children: int | None
    interval: tuple[float, float]

    @property
    def is_assumed(self) -> bool:
        return self.source is Source.ASSUMED


@dataclass(frozen=True)
class SampledValue:
    value: float
    range: tuple[float, float]


@dataclass(frozen=True)
class OptionSettings:
    """The settings under `options` as they were used, with every default filled in."""

    target_access: float
    is_target_given: bool
    net_type: NetType
    is_net_type_given: bool
    better_net: NetType
    net_price: float
    better_net_price: float
    net_delivery: float
    campaign_effect: float
    campaign_range: tuple[float, float]
    visits: float
    visit_cost: float
    household_size: float

    @property
    def delivered_net_price(self) -> float:
        return self.net_price + self.net_delivery

    @property
    def campaign_cost_a_head(self) -> float:
        return self.visits * self.visit_cost / self.household_size


@dataclass(frozen=True)
class OptionsBasis:
    """What the options rest on. `why_not` is empty unless the model can give no effects here."""

    why_not: str
    use: float
    access: float
    access_source: AccessSource
    use_of_access: float
    use_gap: float | None  # None if the survey did not measure it
    is_target_reached: bool
    child_prevalence: ChildPrevalenceUsed
    prevalence_used: float
    verdict: Verdict | None
    nets_buy_more: float | None  # the share of draws in which nets add a user for less than a campaign does
    break_even_points: float | None
    ten_more_points: MoreUse | None
    settings: OptionSettings
    incidence: float | None
    sampled: dict[str, SampledValue]
    draws: int
    draws_failed: int

    @property
    def is_access_assumed(self) -> bool:
        return self.access_source is AccessSource.ASSUMED


OPTIONS = Table("options.csv", OptionResult, key="option")
WHAT_IF = Table("what_if.csv", WhatIfPoint)
OPTIONS_BASIS: JsonFile[OptionsBasis | NotAvailable] = JsonFile("options.json", OptionsBasis | NotAvailable)


class Benchmark(StrEnum):
    TRIALS = "trials"
    MINTE_PREVALENCE = "minte_prevalence"
    MINTE_CASES = "minte_cases"


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """A ratio, with nets over without, as it was observed and as a model predicts it."""

    model: str
    against: Benchmark
    case: str
    prevalence: Proportion
    use: Proportion
    resistance: Proportion
    field: float | None  # the share of a net's effect in hut trials that the model ran with
    observed: NonNegative
    predicted: NonNegative | None
    error: float | None


@dataclass(frozen=True)
class PredictionError:
    """A model's mean absolute error over the `predicted` cases, out of `of`, that it can reach."""

    model: str
    against: Benchmark
    mean_error: NonNegative
    predicted: Count
    of: Count


@dataclass(frozen=True)
class TrialDescription:
    name: str
    country: str
    ages: str
    note: str


@dataclass(frozen=True, kw_only=True)
class ModernTrialResult:
    """Ratios of prevalence, with the newer net over a pyrethroid-only net: observed, and under each protocol."""

    trial: str
    net: NetType
    country: str
    ages: str
    test: str
    observed: NonNegative
    from_control_mean: NonNegative
    from_control_mean_without_types: NonNegative
    from_baselines: NonNegative
    from_baselines_without_types: NonNegative
    imperial: NonNegative


MODERN_TRIALS = Table("modern_trials.csv", ModernTrialResult)
PREDICTIONS = Table("predictions.csv", Prediction)
PREDICTION_ERRORS = Table("errors.csv", PredictionError)
