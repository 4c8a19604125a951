"""The model stage: R0 and the equilibria at a site, with their uncertainty."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pandera.pandas as pa

from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.dynamics import (
    band,
    bifurcation_table,
    introduction,
    ode_and_sde,
    plotted_days,
    starts_at,
    trajectory,
)
from awarenet.analysis.effort import affordable_draws
from awarenet.arrays import Array, interval
from awarenet.errors import InputError
from awarenet.model.description.describe import as_latex, describe
from awarenet.model.description.wording import bifurcation_in_words, persistence
from awarenet.model.equilibria.implications import implications
from awarenet.results.checked_csv import read_checked, write_checked
from awarenet.results.model_records import (
    MODEL_DESCRIPTION,
    MODEL_SUMMARY,
    Implication,
    ModelDescription,
    ModelSummary,
    RelativeR0,
)
from awarenet.results.model_tables import (
    BANDS,
    BIFURCATION,
    DRAWS_FILE,
    MODEL_PARAMETERS,
    R0,
    TRAJECTORIES,
    ModelParameter,
    ParameterSource,
    draws_schema,
)
from awarenet.tables import write_text

_MOST_FAILED = 0.05


def save_model(
    site: SiteCalibration,
    folder: Path,
    draws: int,
    paths: int,
    years: int,
    seed: int,
    days: float = 365,
    starts: Sequence[Mapping[str, float]] = (),
) -> None:
    """`years` is the length of the bands of uncertainty. `days` and any `starts` are those of the trajectories."""
    model, asked_for, draws = site.model, draws, affordable_draws(site.model, draws)
    values, r0 = _save_draws(site, folder, draws, seed)
    analysis, description = site.exact_model.summary(site.point), describe(model, site.point)
    is_unusable = np.isnan(values).any(axis=0) if analysis["r0"] is None else np.isnan(r0)
    failed = int(is_unusable.sum())
    from_survey = site.derive(site.survey_inputs)[0] if site.survey_inputs else None
    trajectory_warnings = _save_trajectories(site, folder, days, starts, paths, seed)
    is_unsolved = _save_bands(site, folder, values, years)

    _scale_counts(site, analysis)
    analysis["warnings"] += site.warnings + _warnings(site, MODEL_DESCRIPTION.parse(description), failed / draws)
    analysis["warnings"] += trajectory_warnings
    summary = ModelSummary(
        **analysis,
        parameters=dict(site.point),
        r0_interval=interval(r0),
        r0_interval_survey=None if from_survey is None else interval(model.r0_at(from_survey)),
        r0_published_recruitment=_with_published_recruitment(site),
        r0_relative_to_no_nets=_relative_to_no_nets(site, values, from_survey),
        persistence=persistence(analysis),
        bifurcation_in_words=bifurcation_in_words(analysis) if analysis["bifurcation"] else None,
        implies=_implies(site),
        fitted=site.fit is not None,
        why_unfitted=None if site.fit else site.why_unfitted,
        prevalence=site.prevalence,
        prevalence_measured=site.measured_prevalence,
        population=site.population,
        population_scales_counts_only=bool(site.population and not site.recruited),
        draws=draws,
        draws_asked_for=asked_for,
        draws_failed=failed,
        solutions_failed=int((is_unsolved & ~is_unusable).sum()),
        noise=model.default_noise(),
        own_starts=bool(model.spec.starts),
        counted_states=_counted(site),
        share_states=_in_shares(site),
    )
    MODEL_DESCRIPTION.write(folder, description)
    write_text(folder / "equations.tex", as_latex(model, site.point))
    MODEL_PARAMETERS.write(folder, _parameters(site, values))
    BIFURCATION.write(folder, bifurcation_table(model, site.values))
    MODEL_SUMMARY.write(folder, summary)


def _save_draws(site: SiteCalibration, folder: Path, count: int, seed: int) -> tuple[Array, Array]:
    """Returns the parameters, with a row for each name and a column for each draw, and each draw's R0."""
    model, inputs = site.model, site.inputs(count, seed)
    values, states = site.derive(inputs or {"": np.zeros(count)})
    r0 = model.r0_at(values)
    columns = dict(zip(model.baseline, values, strict=True)) | inputs | {R0: r0}
    if states is not None:
        columns.update(zip(model.states, states, strict=True))
    write_checked(folder / DRAWS_FILE, pd.DataFrame(columns), _draws_schema(site))
    return values, r0


def load_draws(site: SiteCalibration, folder: Path) -> tuple[pd.DataFrame, Array]:
    """Returns the table of draws, and its parameters with a row for each name."""
    table = read_checked(folder / DRAWS_FILE, _draws_schema(site))
    return table, table[list(site.model.baseline)].to_numpy(float).T.copy()


def _draws_schema(site: SiteCalibration) -> pa.DataFrameSchema:
    fitted_states = site.model.states if site.fit else []
    return draws_schema([*site.model.baseline, *site.survey_inputs, *fitted_states])


def _save_bands(site: SiteCalibration, folder: Path, values: Array, years: int) -> Array:
    """Write how infection spreads after malaria arrives. Returns which draws could not be solved."""
    days, central_and_draws = months(years), np.hstack([site.values, values])
    infected = trajectory(site.model, central_and_draws, introduction(site.model, central_and_draws), days)[0]
    BANDS.write(folder, band(days, infected[1:], infected[0]))
    return np.asarray(np.isnan(infected[1:]).any(axis=1))


def _save_trajectories(
    site: SiteCalibration, folder: Path, days: float, starts: Sequence[Mapping[str, float]], paths: int, seed: int
) -> list[str]:
    """Write the ODE beside the SDE, in the site's own counts. Returns a warning if there are no trajectories."""
    model = site.exact_model

    def without_rows(reason: str) -> list[str]:
        TRAJECTORIES.write(folder, [])
        return [f"The model {model.name} has no trajectories: {reason}"]

    if not starts and np.isnan(site.state).any():
        return without_rows("it has no disease-free state to start from.")
    starts = starts or starts_at(model, site.values, site.state)
    try:
        table = ode_and_sde(model, site.point, starts, plotted_days(days), paths, seed)
    except InputError as error:
        return without_rows(error.cause)
    counts = ["ode", "median", "lower", "upper", "mean", "mean_error"]
    scale = np.where(table["state"].isin(_counted(site)), site.count_scale, 1)
    table[counts] = table[counts].mul(scale, axis=0)
    TRAJECTORIES.write(folder, table)
    return []


def _counted(site: SiteCalibration) -> list[str]:
    return [site.model.states[i] for i in site.model.structure.counted(site.state)]


def _in_shares(site: SiteCalibration) -> list[str]:
    model, state = site.model, site.state
    people_are_shares = np.isclose(site.count_scale * state[model.system.people].sum(), 1, rtol=1e-7)
    people = model.spec.people if people_are_shares else []
    return people + (model.spec.mosquitoes if model.structure.mosquitoes_are_shares(state) else [])


def _scale_counts(site: SiteCalibration, summary: dict[str, Any]) -> None:
    counted = _counted(site)
    for state in filter(None, [summary["disease_free"], *(each["state"] for each in summary["endemic"] or [])]):
        for name in counted:
            state[name] *= site.count_scale


def _implies(site: SiteCalibration) -> list[Implication] | None:
    if not site.fit:
        return None
    found = implications(site.model.structure, site.fit.states, site.values)
    return [Implication(**asdict(each), implausible=each.implausible) for each in found]


def months(years: int) -> Array:
    return np.linspace(0, 365 * years, 12 * years + 1)


def _with_published_recruitment(site: SiteCalibration) -> float | None:
    derived = not {ParameterSource.FIT, ParameterSource.POPULATION}.isdisjoint(site.sources.values())
    return float(site.model.r0_at(site.given)[0]) if derived else None


def _relative_to_no_nets(site: SiteCalibration, values: Array, from_survey: Array | None) -> RelativeR0 | None:
    def relative(at: Array, survey: Mapping[str, float | Array]) -> Array | None:
        bare = site.changed(at, survey, {"b": 0.0})
        with np.errstate(all="ignore"):
            return None if bare is None else site.model.r0_at(at) / site.model.r0_at(bare)

    central = relative(site.values, site.estimates)
    if central is None or not np.isfinite(central).all():
        return None
    drawn = {name: site.survey_draws[name].to_numpy() for name in site.survey_draws.columns}

    def spread(at: Array | None) -> tuple[float, float] | None:
        ratios = None if at is None else relative(at, drawn)
        return None if ratios is None else interval(ratios)

    return RelativeR0(central[0], spread(values), spread(from_survey))


def _warnings(site: SiteCalibration, description: ModelDescription, failed: float) -> list[str]:
    name = site.model.name
    said = [f"The model {name} fails a check. {check.detail}" for check in description.checks if not check.passed]
    if failed > _MOST_FAILED:
        verb = "could not be fitted" if site.fit else "have no R0"
        said.append(f"In the model {name}, {failed:.0%} of the draws {verb}. Its intervals describe only the others.")
    return said


def _parameters(site: SiteCalibration, values: Array) -> Iterator[ModelParameter]:
    for (name, parameter), drawn in zip(site.model.spec.parameters.items(), values, strict=True):
        source = site.sources[name]
        lower, upper = site.ranges.get(name) or interval(drawn)
        details = []
        if source is ParameterSource.LITERATURE:
            details.append(parameter.source)
        if source is ParameterSource.SURVEY:
            details.append(parameter.assumption)
        if name in site.given_ranges and name in site.ranges:
            details.append("the user's range")
        yield ModelParameter(
            parameter=name,
            meaning=parameter.meaning,
            value=site.point[name],
            unit=parameter.unit,
            lower=lower,
            upper=upper,
            source=source,
            detail="; ".join(detail for detail in details if detail),
            published_value=parameter.value,
            from_survey=parameter.survey or "",
            doubt=parameter.doubt if source.is_of_the_file else "",
        )
