"""The records that the public methods of a `Model` return."""

from dataclasses import dataclass, field

from awarenet.arrays import Array


@dataclass(frozen=True)
class Fitted:
    """The result of `Model.fit`.

    Attributes:
        parameters: The value of every parameter, including the fitted recruitment, in the model file's units.
        state: The size of every state at the stable endemic equilibrium that `parameters` give.
        scale: The factor that turns the people in `state` into the population that was asked for. It is 1 if none
            was asked for, and 1 up to rounding if the recruitment of people could be scaled to it.
        implies: Quantities to compare with field studies, each NaN if the model does not determine it:
            `mosquitoes_a_person` (adults per person), `mosquito_life` (days), `mosquitoes_infected` (per cent of
            adults), `malaria_deaths` (per 1,000 people per year) and `human_life` (years).
        warnings: A sentence if other fits exist, and one if anything in `implies` is implausible.

    Examples:
        >>> fitted = awarenet.load_model("ojo").fit(0.05, population=10_000)
        >>> round(fitted.scale * sum(fitted.state[name] for name in ("S_h", "E_h", "I_h", "R_h")))
        10000
        >>> round(fitted.implies["human_life"])
        48
    """

    parameters: dict[str, float]
    state: dict[str, float]
    scale: float
    implies: dict[str, float]
    warnings: list[str]


@dataclass(frozen=True)
class OptimalControl:
    """The result of `Model.optimal_control`.

    Attributes:
        objective: The integral over days of the burden plus the cost.
        cost: The part of `objective` that the weights give. It is in the burden's unit times days, and is no price.
        infections: The new infections of people over the whole time, in the model's own counts.
        days: The days between which each control is linear, from 0 to the end.
        controls: Each control's value on `days`, by name.
        states: The sizes of the states, with shape (days, states).
        adjoints: The rise in the objective for one more individual in each state, with the shape of `states`.
        latex: The objective, the adjoint equations and the conditions on the controls, for a document with amsmath.

    Examples:
        >>> start, controls = {"S_u": 900, "H_i": 100, "S_v": 5000}, {"b": {"range": [0, 0.9], "weight": 100}}
        >>> best = awarenet.load_model("hong").optimal_control(100, start, controls, "H_i")
        >>> best.days.shape, best.states.shape
        ((121,), (121, 6))
    """

    objective: float
    cost: float
    infections: float
    days: Array = field(repr=False)
    controls: dict[str, Array] = field(repr=False)
    states: Array = field(repr=False)
    adjoints: Array = field(repr=False)
    latex: str = field(repr=False)
