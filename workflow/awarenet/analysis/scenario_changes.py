"""Turn a scenario of the settings into changed parameters."""

from collections.abc import Mapping

import numpy as np
import sympy

from awarenet.analysis.calibration import SiteCalibration
from awarenet.arrays import Array
from awarenet.errors import InputError
from awarenet.model.definition.expressions import WITH_ABS, parse
from awarenet.model.definition.kernel import evaluate
from awarenet.model.definition.system import SURVEY_SYMBOLS
from awarenet.model.model import Model

_NOT_MEASURED = {
    "ownership": "it needs to know which people own a net, and the survey did not ask each person that",
    "b": "the survey did not measure net use",
    "M": "the survey did not measure awareness",
}


class _NotMeasuredError(Exception):
    """An expression uses a quantity that the survey did not measure. The argument is its name."""


def apply(
    site: SiteCalibration, values: Array, survey: Mapping[str, Array], name: str, changes: Mapping[str, str]
) -> Array | str:
    """Returns the changed parameters, or the reason why this scenario does not apply.

    `b`, `M`, `omega_u` and `omega_a` always mean the survey's quantities, even in a model that has its own
    `b`. `gambo.b` means that model's parameter.
    """
    try:
        new_quantities, new_parameters = _new_values(site, values, survey, f"scenario '{name}'", changes)
    except _NotMeasuredError as lacking:
        return _NOT_MEASURED.get(str(lacking), f"the survey did not measure {lacking}")
    changed = site.changed(values, survey, new_quantities)
    if changed is None and not new_parameters:
        if new_quantities:
            return f"the model takes nothing from the survey's {' or '.join(new_quantities)}"
        return "the model has no such parameter"
    if changed is None:
        changed = values.copy()
    for parameter, new in new_parameters.items():
        changed[list(site.model.baseline).index(parameter)] = new
    return changed


def changes_that_apply(site: SiteCalibration, changes: Mapping[str, str]) -> dict[str, str]:
    """A scenario may also hold changes for other models, and for quantities that this model does not use."""
    used = {symbol.name for feed in site.model.system.feeds.values() for symbol in feed.free_symbols}
    return {
        target: text
        for target, text in changes.items()
        if target in used or (target not in SURVEY_SYMBOLS and _is_own_parameter(target, site.model))
    }


def _is_own_parameter(target: str, model: Model) -> bool:
    prefix, _, name = target.rpartition(".")
    return name in model.baseline and prefix in ("", model.name)


def _new_values(
    site: SiteCalibration, values: Array, survey: Mapping[str, Array], place: str, changes: Mapping[str, str]
) -> tuple[dict[str, Array], dict[str, Array]]:
    """Returns the new values of the survey's quantities, and those of the model's own parameters."""
    model = site.model
    parameters = dict(zip(model.baseline, values, strict=True))
    quantities = site.quantities(values, survey)
    new_quantities, new_parameters = {}, {}
    for target, text in changes.items():
        prefix, _, name = target.rpartition(".")
        if not prefix and name in SURVEY_SYMBOLS:
            bounds = (1, 5) if name == "M" else (0, 1)
            new_quantities[name] = _evaluated(text, quantities, [*SURVEY_SYMBOLS], name, bounds, place)
        elif _is_own_parameter(target, model):
            known, bounds_of_model = {**quantities, **parameters}, model.spec.parameters[name].bounds
            new_parameters[name] = _evaluated(text, known, [*SURVEY_SYMBOLS, *parameters], name, bounds_of_model, place)
    return new_quantities, new_parameters


def _evaluated(
    text: str,
    known: Mapping[str, float | Array],
    allowed: list[str],
    name: str,
    bounds: tuple[float, float],
    place: str,
) -> Array:
    """The central value must lie within the bounds. The draws are clipped to them."""
    expression = parse(text, {symbol: sympy.Symbol(symbol) for symbol in allowed}, place, WITH_ABS)
    if lacking := sorted(symbol.name for symbol in expression.free_symbols if symbol.name not in known):
        raise _NotMeasuredError(lacking[0])
    found, (low, high) = evaluate(expression, known), bounds
    if not low <= found[0] <= high:
        cause = f"it takes {name} to {found[0]:g}, outside {low:g} to {high:g}."
        raise InputError(place, cause, "Correct it, or cap it with min() or max().")
    return np.clip(found, low, high)
