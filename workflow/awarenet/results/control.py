"""What the control stage writes for one model. Sizes and infections are in the model's own counts."""

from dataclasses import dataclass
from enum import StrEnum

from awarenet.results.json_file import JsonFile
from awarenet.results.table import NonNegative, Table

NO_CONTROL = "none"
ADJOINT_FILE = "adjoint.tex"


class Dominance(StrEnum):
    """Why a strategy has no incremental cost-effectiveness ratio (ICER)."""

    STRONG = "strong"  # Another averts as many infections, or more, at no greater cost.
    EXTENDED = "extended"  # A mix of two others does so.
    IDLE_CONTROL = "idle control"  # One of its controls is never raised, so it repeats a smaller strategy.


class Start(StrEnum):
    FITTED = "fitted"
    ENDEMIC = "endemic"
    INTRODUCTION = "introduction"
    GIVEN = "given"


@dataclass(frozen=True, kw_only=True)
class Strategy:
    """One combination of controls, such as `b+p`. If it has not `converged`, it has no figures."""

    strategy: str
    converged: bool
    objective: float | None = None
    cost: NonNegative | None = None
    infections: float | None = None
    infections_averted: float | None = None
    icer: NonNegative | None = None  # the extra cost for each extra infection averted
    compared_with: str = ""
    dominated: bool | None = None
    dominance: Dominance | None = None


@dataclass(frozen=True)
class ControlPoint:
    strategy: str
    day: NonNegative
    control: str
    value: float
    prevalence: float | None


@dataclass(frozen=True)
class ControlRange:
    name: str
    lowest: float
    highest: float
    weight: float
    today: float


@dataclass(frozen=True, kw_only=True)
class ControlRun:
    days: float
    burden: str
    controls: list[ControlRange]
    starts_from: Start
    start: dict[str, float]
    people: float  # at the start
    warnings: list[str]


STRATEGIES = Table("control.csv", Strategy, key="strategy")
CONTROL_CURVES = Table("control_curves.csv", ControlPoint)
CONTROL_RUN = JsonFile("control.json", ControlRun)
CONTROL_FILES = (STRATEGIES.file, CONTROL_CURVES.file, CONTROL_RUN.file, ADJOINT_FILE)
