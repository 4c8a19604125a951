"""The model stage: R0 and the equilibria at a place, with their uncertainty."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from awarenet.analysis.calibration import FIT, POPULATION, SiteCalibration
from awarenet.analysis.dynamics import band, bifurcation_table, introduction, ode_and_sde, starts_at, trajectory
from awarenet.arrays import Array, interval
from awarenet.errors import InputError
from awarenet.model.description.describe import as_latex, describe
from awarenet.model.description.wording import bifurcation_in_words, persistence
from awarenet.model.equilibria.implications import implications
from awarenet.tables import read_table, write_json, write_table, write_text

R0 = "(r0)"
_MOST_FAILED = 0.05
_TRAJECTORY_DAYS = np.linspace(0, 365, 74)


def save_model(site: SiteCalibration, folder: Path, draws: int, paths: int, years: int, seed: int) -> None:
    model = site.model
    inputs = site.inputs(draws, seed)
    values, states = site.derive(inputs or {"": np.zeros(draws)})
    r0 = model.r0_at(values)
    table = dict(zip(model.baseline, values, strict=True)) | inputs | {R0: r0}
    table |= {} if states is None else dict(zip(model.states, states, strict=True))
    write_table(folder / "draws.csv", pd.DataFrame(table))

    summary, about = model.summary(site.point), describe(model, site.point)
    from_survey = site.derive(site.survey_inputs)[0] if site.survey_inputs else None
    unusable = np.isnan(values).any(axis=0) if summary["r0"] is None else np.isnan(r0)
    failed = int(unusable.sum())
    trajectories, trouble = _trajectories(site, paths, seed)
    _scale_counts(site, summary)
    summary |= {
        "parameters": site.point,
        "r0_interval": interval(r0),
        "r0_interval_survey": None if from_survey is None else interval(model.r0_at(from_survey)),
        "r0_published_recruitment": _with_published_recruitment(site),
        "r0_relative_to_no_nets": _relative_to_no_nets(site, values, from_survey),
        "persistence": persistence(summary),
        "bifurcation_in_words": bifurcation_in_words(summary) if summary["bifurcation"] else None,
        "implies": _implies(site),
        "fitted": site.fit is not None,
        "why_unfitted": None if site.fit else site.why_unfitted,
        "prevalence": site.prevalence,
        "prevalence_measured": site.measured_prevalence,
        "population": site.population,
        "population_scales_counts_only": bool(site.population and not site.recruited),
        "draws": draws,
        "draws_failed": failed,
        "warnings": summary["warnings"] + site.warnings + _warnings(site, about, failed / draws) + trouble,
    }
    write_json(folder / "model.json", about)
    write_text(folder / "equations.tex", as_latex(model, site.point))
    write_table(folder / "parameters.csv", _parameter_table(site, values))
    write_table(folder / "bifurcation.csv", bifurcation_table(model, site.values))
    write_table(folder / "trajectories.csv", trajectories)
    days, both = months(years), np.hstack([site.values, values])
    infected = trajectory(model, both, introduction(model, both), days)[0]
    write_table(folder / "bands.csv", band(days, infected[1:], infected[0]))
    summary["solutions_failed"] = int((np.isnan(infected[1:]).any(axis=1) & ~unusable).sum())
    write_json(
        folder / "summary.json",
        summary | {"noise": model.default_noise(), "own_starts": bool(model.spec.starts)},
    )


def _trajectories(site: SiteCalibration, paths: int, seed: int) -> tuple[pd.DataFrame, list[str]]:
    """The ODE beside the SDE in the place's own counts; or no rows, and why."""
    model, counts = site.model, ["ode", "median", "lower", "upper", "mean", "mean_error"]
    no_rows, lacking = (
        pd.DataFrame(columns=["start", "day", "state", *counts]),
        f"The model {model.name} has no trajectories",
    )
    if np.isnan(site.state).any():
        return no_rows, [f"{lacking}: it has no disease-free state to start from."]
    starts = starts_at(model, site.values, site.state)
    try:
        table = ode_and_sde(model, site.point, starts, _TRAJECTORY_DAYS, paths, seed)
    except InputError as error:
        return no_rows, [f"{lacking}: {error.cause}"]
    table.loc[table["state"].isin(_counted(site)), counts] *= site.count_scale
    return table, []


def _counted(site: SiteCalibration) -> list[str]:
    return [site.model.states[i] for i in site.model.structure.counted(site.state)]


def _scale_counts(site: SiteCalibration, summary: dict[str, Any]) -> None:
    counted = _counted(site)
    for state in filter(None, [summary["disease_free"], *(each["state"] for each in summary["endemic"] or [])]):
        for name in counted:
            state[name] *= site.count_scale


def _implies(site: SiteCalibration) -> list[dict[str, Any]] | None:
    if not site.fit:
        return None
    found = implications(site.model.structure, site.fit.states, site.values)
    return [asdict(each) | {"implausible": each.implausible} for each in found]


def months(years: int) -> Array:
    return np.linspace(0, 365 * years, 12 * years + 1)


def load_draws(site: SiteCalibration, folder: Path) -> tuple[pd.DataFrame, Array]:
    """The table of draws, and its parameters with one row a name."""
    table = read_table(folder / "draws.csv")
    return table, table[list(site.model.baseline)].to_numpy(float).T.copy()


def _with_published_recruitment(site: SiteCalibration) -> float | None:
    derived = FIT in site.sources.values() or POPULATION in site.sources.values()
    return float(site.model.r0_at(site.given)[0]) if derived else None


def _relative_to_no_nets(site: SiteCalibration, values: Array, from_survey: Array | None) -> dict[str, Any] | None:
    def relative(at: Array, survey: Mapping[str, Any]) -> Array | None:
        bare = site.changed(at, survey, {"b": 0.0})
        with np.errstate(all="ignore"):
            return None if bare is None else site.model.r0_at(at) / site.model.r0_at(bare)

    central = relative(site.values, site.estimates)
    if central is None or not np.isfinite(central).all():
        return None
    drawn = {name: site.survey_draws[name].to_numpy() for name in site.survey_draws}
    spreads = [None if at is None else relative(at, drawn) for at in (values, from_survey)]
    everything, survey_only = (None if spread is None else interval(spread) for spread in spreads)
    return {"estimate": central[0], "interval": everything, "interval_survey": survey_only}


def _warnings(site: SiteCalibration, about: dict[str, Any], failed: float) -> list[str]:
    name = site.model.name
    said = [f"The model {name} fails a check. {check['detail']}" for check in about["checks"] if not check["passed"]]
    if failed > _MOST_FAILED:
        verb = "could not be fitted" if site.fit else "have no R0"
        said.append(f"In the model {name}, {failed:.0%} of the draws {verb}. Its intervals describe only the others.")
    return said


def _parameter_table(site: SiteCalibration, values: Array) -> pd.DataFrame:
    lines = []
    for (name, parameter), drawn in zip(site.model.spec.parameters.items(), values, strict=True):
        source = site.sources[name]
        lower, upper = site.ranges.get(name) or interval(drawn)
        detail = {"literature": parameter.source, "survey": parameter.assumption}.get(source, "")
        if name in site.given_ranges and source in ("literature", "user"):
            detail = "; ".join(filter(None, [detail, "the user's range"]))
        lines.append(
            {
                "parameter": name,
                "meaning": parameter.meaning,
                "value": site.point[name],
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
