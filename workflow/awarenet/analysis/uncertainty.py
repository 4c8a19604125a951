"""The model stage: R0 and the equilibria at a place, with their uncertainty."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from awarenet.analysis.dynamics import band, bifurcation_table, course, introduction, ode_and_sde, starts_at
from awarenet.analysis.place import FIT, POPULATION, Place
from awarenet.arrays import Array, interval
from awarenet.errors import InputError
from awarenet.model.describe import as_latex, describe
from awarenet.model.implications import implications
from awarenet.model.wording import bifurcation_in_words, persistence
from awarenet.tables import read_table, write_json, write_table, write_text

R0 = "(r0)"
_MOST_FAILED = 0.05
_TRAJECTORY_DAYS = np.linspace(0, 365, 74)


def save_model(place: Place, folder: Path, draws: int, paths: int, years: int, seed: int) -> None:
    model = place.model
    inputs = place.inputs(draws, seed)
    values, states = place.derive(inputs or {"": np.zeros(draws)})
    r0 = model.r0_at(values)
    table = dict(zip(model.baseline, values, strict=True)) | inputs | {R0: r0}
    table |= {} if states is None else dict(zip(model.states, states, strict=True))
    write_table(folder / "draws.csv", pd.DataFrame(table))

    summary, about = model.summary(place.point), describe(model, place.point)
    from_survey = place.derive(place.survey_inputs)[0] if place.survey_inputs else None
    unusable = np.isnan(values).any(axis=0) if summary["r0"] is None else np.isnan(r0)
    failed = int(unusable.sum())
    trajectories, trouble = _trajectories(place, paths, seed)
    _scale_counts(place, summary)
    summary |= {
        "parameters": place.point,
        "r0_interval": interval(r0),
        "r0_interval_survey": None if from_survey is None else interval(model.r0_at(from_survey)),
        "r0_published_recruitment": _with_published_recruitment(place),
        "r0_relative_to_no_nets": _relative_to_no_nets(place, values, from_survey),
        "persistence": persistence(summary),
        "bifurcation_in_words": bifurcation_in_words(summary) if summary["bifurcation"] else None,
        "implies": _implies(place),
        "fitted": place.fit is not None,
        "why_unfitted": None if place.fit else place.why_unfitted,
        "prevalence": place.prevalence,
        "prevalence_measured": place.measured_prevalence,
        "population": place.population,
        "population_scales_counts_only": bool(place.population and not place.recruited),
        "draws": draws,
        "draws_failed": failed,
        "warnings": summary["warnings"] + place.warnings + _warnings(place, about, failed / draws) + trouble,
    }
    write_json(folder / "model.json", about)
    write_text(folder / "equations.tex", as_latex(model, place.point))
    write_table(folder / "parameters.csv", _parameter_table(place, values))
    write_table(folder / "bifurcation.csv", bifurcation_table(model, place.values))
    write_table(folder / "trajectories.csv", trajectories)
    days, both = months(years), np.hstack([place.values, values])
    infected = course(model, both, introduction(model, both), days)[0]
    write_table(folder / "bands.csv", band(days, infected[1:], infected[0]))
    summary["solutions_failed"] = int((np.isnan(infected[1:]).any(axis=1) & ~unusable).sum())
    write_json(
        folder / "summary.json",
        summary | {"noise": model.default_noise(), "own_starts": bool(model.spec.starts)},
    )


def _trajectories(place: Place, paths: int, seed: int) -> tuple[pd.DataFrame, list[str]]:
    """The ODE beside the SDE in the place's own counts; or no rows, and why."""
    model, counts = place.model, ["ode", "median", "lower", "upper", "mean", "mean_error"]
    no_rows, lacking = (
        pd.DataFrame(columns=["start", "day", "state", *counts]),
        f"The model {model.name} has no trajectories",
    )
    if np.isnan(place.state).any():
        return no_rows, [f"{lacking}: it has no disease-free state to start from."]
    starts = starts_at(model, place.values, place.state)
    try:
        table = ode_and_sde(model, place.point, starts, _TRAJECTORY_DAYS, paths, seed)
    except InputError as error:
        return no_rows, [f"{lacking}: {error.cause}"]
    table.loc[table["state"].isin(_counted(place)), counts] *= place.count_scale
    return table, []


def _counted(place: Place) -> list[str]:
    return [place.model.states[i] for i in place.model.structure.counted(place.state)]


def _scale_counts(place: Place, summary: dict[str, Any]) -> None:
    counted = _counted(place)
    for state in filter(None, [summary["disease_free"], *(each["state"] for each in summary["endemic"] or [])]):
        for name in counted:
            state[name] *= place.count_scale


def _implies(place: Place) -> list[dict[str, Any]] | None:
    if not place.fit:
        return None
    found = implications(place.model.structure, place.fit.states, place.values)
    return [asdict(each) | {"implausible": each.implausible} for each in found]


def months(years: int) -> Array:
    return np.linspace(0, 365 * years, 12 * years + 1)


def load_draws(place: Place, folder: Path) -> tuple[pd.DataFrame, Array]:
    """The table of draws, and its parameters with one row a name."""
    table = read_table(folder / "draws.csv")
    return table, table[list(place.model.baseline)].to_numpy(float).T.copy()


def _with_published_recruitment(place: Place) -> float | None:
    derived = FIT in place.sources.values() or POPULATION in place.sources.values()
    return float(place.model.r0_at(place.given)[0]) if derived else None


def _relative_to_no_nets(place: Place, values: Array, from_survey: Array | None) -> dict[str, Any] | None:
    def relative(at: Array, survey: Mapping[str, Any]) -> Array | None:
        bare = place.changed(at, survey, {"b": 0.0})
        with np.errstate(all="ignore"):
            return None if bare is None else place.model.r0_at(at) / place.model.r0_at(bare)

    central = relative(place.values, place.estimates)
    if central is None or not np.isfinite(central).all():
        return None
    drawn = {name: place.survey_draws[name].to_numpy() for name in place.survey_draws}
    spreads = [None if at is None else relative(at, drawn) for at in (values, from_survey)]
    everything, survey_only = (None if spread is None else interval(spread) for spread in spreads)
    return {"estimate": central[0], "interval": everything, "interval_survey": survey_only}


def _warnings(place: Place, about: dict[str, Any], failed: float) -> list[str]:
    name = place.model.name
    said = [f"The model {name} fails a check. {check['detail']}" for check in about["checks"] if not check["passed"]]
    if failed > _MOST_FAILED:
        verb = "could not be fitted" if place.fit else "have no R0"
        said.append(f"In the model {name}, {failed:.0%} of the draws {verb}. Its intervals describe only the others.")
    return said


def _parameter_table(place: Place, values: Array) -> pd.DataFrame:
    lines = []
    for (name, parameter), drawn in zip(place.model.spec.parameters.items(), values, strict=True):
        source = place.sources[name]
        lower, upper = place.ranges.get(name) or interval(drawn)
        detail = {"literature": parameter.source, "survey": parameter.assumption}.get(source, "")
        if name in place.given_ranges and source in ("literature", "user"):
            detail = "; ".join(filter(None, [detail, "the user's range"]))
        lines.append(
            {
                "parameter": name,
                "meaning": parameter.meaning,
                "value": place.point[name],
                "unit": parameter.unit,
                "lower": lower,
                "upper": upper,
                "source": source,
                "detail": detail,
                "published_value": parameter.value,
                "from_survey": parameter.survey or "",
                "doubt": parameter.doubt if source == "literature" else "",
            }
        )
    return pd.DataFrame(lines)
