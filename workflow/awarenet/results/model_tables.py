"""The tables of one model at one survey's site. A draw or a solution that failed leaves empty cells."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

import pandera.pandas as pa

from awarenet.results.table import ColumnType, Count, NonNegative, Proportion, Table

# What is not a parameter has its name in brackets, so that no parameter of a user's model can share the name.
R0, PREVALENCE, SURVEY_GROUP = "(r0)", "(prevalence)", "(survey)"
DRAWS_FILE = "draws.csv"
LEVER_STEP = 0.2  # Each parameter moves by this share of its value, as far as its bounds allow.


class ParameterSource(StrEnum):
    SURVEY = "survey"
    USER = "user"
    LITERATURE = "literature"
    ASSUMED = "assumed"  # from the model's file, which gives no source for it
    FIT = "fit"
    POPULATION = "population"

    @property
    def is_of_the_file(self) -> bool:
        return self in (ParameterSource.LITERATURE, ParameterSource.ASSUMED)


@dataclass(frozen=True, kw_only=True)
class ModelParameter:
    parameter: str
    meaning: str
    value: float
    unit: str
    lower: float | None
    upper: float | None
    source: ParameterSource
    detail: str
    published_value: float
    from_survey: str  # the expression of the survey's estimates that can supply it
    doubt: str  # the caveat that the model's file attaches to its own value


@dataclass(frozen=True)
class BifurcationPoint:
    r0: float | None
    prevalence: float | None
    stable: bool


@dataclass(frozen=True)
class TrajectoryPoint:
    """The ODE beside the SDE's paths. `mean_error` is the Monte Carlo error of their mean."""

    start: Count
    day: NonNegative
    state: str
    ode: float | None
    median: float | None
    lower: float | None
    upper: float | None
    mean: float | None
    mean_error: float | None


@dataclass(frozen=True)
class BandPoint:
    """People infected per 1,000 at the central values, with the 95% uncertainty interval of the draws."""

    day: NonNegative
    estimate: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class ScenarioBandPoint(BandPoint):
    scenario: str


@dataclass(frozen=True)
class Prcc:
    parameter: str
    prcc: float | None
    lower: float | None
    upper: float | None
    p_value: Proportion | None
    n: Count
    failed: Count


@dataclass(frozen=True)
class ParameterSensitivity(Prcc):
    elasticity: float | None
    source: ParameterSource
    sobol_first: float | None
    sobol_total: float | None


@dataclass(frozen=True)
class PrccOnDay(Prcc):
    day: NonNegative


@dataclass(frozen=True)
class Lever:
    """The share by which R0 falls if one parameter goes from `value` to `changed_to`, and all else stays."""

    parameter: str
    value: float
    changed_to: float
    r0_fall: float
    r0_fall_lower: float | None
    r0_fall_upper: float | None


@dataclass(frozen=True)
class SobolIndex:
    parameter: str
    first: float | None
    first_lower: float | None = None
    first_upper: float | None = None
    total: float | None = None
    total_lower: float | None = None
    total_upper: float | None = None


@dataclass(frozen=True, kw_only=True)
class ScenarioResult:
    """Prevalence and infections averted are per 1,000 people."""

    scenario: str
    changes: str
    r0: float | None
    r0_lower: float | None
    r0_upper: float | None
    r0_change: float | None
    r0_change_lower: float | None
    r0_change_upper: float | None
    prevalence: float | None
    prevalence_lower: float | None
    prevalence_upper: float | None
    prevalence_change: float | None
    prevalence_change_lower: float | None
    prevalence_change_upper: float | None
    averted: float | None
    averted_lower: float | None
    averted_upper: float | None
    ends: bool | None
    chance_of_ending: Proportion | None
    failed: Count


@dataclass(frozen=True)
class R0MapPoint:
    b: Proportion
    M: float
    r0: float | None
    persists: Proportion | None  # 1 or 0


@dataclass(frozen=True)
class Elasticity:
    parameter: str
    elasticity: float | None


@dataclass(frozen=True)
class CurvePoint:
    """The `size` of a state, or of the prevalence, if one `parameter` has this `value`."""

    parameter: str
    value: float
    r0: float | None
    day: NonNegative
    output: str
    size: float | None


@dataclass(frozen=True)
class ContourPoint:
    x_parameter: str
    y_parameter: str
    x: float
    y: float
    r0: float | None


MODEL_PARAMETERS = Table("parameters.csv", ModelParameter, key="parameter")
BIFURCATION = Table("bifurcation.csv", BifurcationPoint)
TRAJECTORIES = Table("trajectories.csv", TrajectoryPoint)
BANDS = Table("bands.csv", BandPoint)
SENSITIVITY = Table("sensitivity.csv", ParameterSensitivity, key="parameter")
LEVERS = Table("levers.csv", Lever, key="parameter")
SOBOL = Table("sobol.csv", SobolIndex, key="parameter")
SENSITIVITY_OVER_TIME = Table("sensitivity_over_time.csv", PrccOnDay)
SCENARIOS = Table("scenarios.csv", ScenarioResult)
SCENARIO_BANDS = Table("scenario_bands.csv", ScenarioBandPoint)
R0_MAP = Table("r0_map.csv", R0MapPoint)
ELASTICITIES = Table("elasticities.csv", Elasticity, key="parameter")
CURVES = Table("curves.csv", CurvePoint)
CONTOURS = Table("contours.csv", ContourPoint)


def draws_schema(names: Iterable[str]) -> pa.DataFrameSchema:
    """The schema of a model's draws, whose columns are its parameters, its other inputs and any fitted states."""
    columns = {name: ColumnType(float, nullable=True).as_pandera() for name in [*names, R0]}
    return pa.DataFrameSchema(columns, name=DRAWS_FILE)
