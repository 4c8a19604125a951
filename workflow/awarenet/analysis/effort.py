"""How many draws a slow model gets. The limits are on work and not on time, so every machine gives the same answer."""

from awarenet.model.model import Model

_FEWEST_DRAWS = 100
_WORK_OF_THE_DRAWS = 2_200_000  # in steps of a period × states³, summed over the draws
_WORK_OF_SOBOL = 4000  # in states² × runs for each sample, up to which a model gets all of its samples
_WORK_OF_A_PERIOD = 200  # as a multiple of that of a model with constant rates


def affordable_draws(model: Model, asked_for: int) -> int:
    """A periodic R0 needs many steps through the period for each draw, so such a model may get fewer draws."""
    steps = model.periodic.steps if model.periodic else None
    if steps is None:
        return asked_for
    in_hundreds = _WORK_OF_THE_DRAWS // (steps * len(model.states) ** 3) // 100 * 100
    return min(max(in_hundreds, _FEWEST_DRAWS), asked_for)


def affordable_sobol_samples(model: Model, inputs: int, asked_for: int) -> int:
    work = len(model.states) ** 2 * (inputs + 3) * (_WORK_OF_A_PERIOD if model.system.period else 1)
    return asked_for if work <= _WORK_OF_SOBOL else max(asked_for * _WORK_OF_SOBOL // work, 1)
