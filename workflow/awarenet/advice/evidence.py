"""Compare two models with five trials of nets, and with Imperial College's emulator, MINTe."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from awarenet.advice.effects import CYCLE_DAYS, PREVALENCE_DAY, fitted, mean_over_surveys, ratios_at_use, use_row
from awarenet.advice.modern_trials import modern_trial_results
from awarenet.arrays import Array
from awarenet.model.catalog import ADVISER
from awarenet.model.definition.units import DAYS
from awarenet.model.model import Model
from awarenet.results.advice import MODERN_TRIALS, PREDICTION_ERRORS, PREDICTIONS, Benchmark
from awarenet.yamlfile import Strict, read_yaml

LEFT_OUT, NO_FACTOR, IMPERIAL = f"{ADVISER}, trial left out", f"{ADVISER}, field = 1", "Imperial"
_FIELD_FACTORS = np.linspace(0.1, 1, 37)


class Trial(Strict):
    name: str
    country: str
    ages: str
    use: tuple[float, float]
    resistance: float
    months: list[float]
    control: list[float]
    nets: list[float]
    imperial: list[float]
    note: str = ""

    @property
    def observed(self) -> float:
        return float(mean_over_surveys(np.divide(self.nets, self.control)))


class Cell(Strict):
    prevalence: float
    use: float
    resistance: float
    prevalence_ratio: float
    cases_ratio: float


class Evidence(Strict):
    trials: list[Trial]
    minte: list[Cell]


def read_evidence() -> Evidence:
    return read_yaml(Path(__file__).with_suffix(".yaml")).parse(Evidence)


def save_evidence(adviser: Model, other: Model, folder: Path) -> None:
    table = predictions(adviser, other, read_evidence())
    table["error"] = table["predicted"] - table["observed"]
    errors = table.assign(size=table["error"].abs()).groupby(["model", "against"], sort=False)["size"]
    MODERN_TRIALS.write(folder, modern_trial_results(adviser))
    PREDICTIONS.write(folder, table)
    PREDICTION_ERRORS.write(folder, errors.agg(mean_error="mean", predicted="count", of="size").reset_index())


def predictions(adviser: Model, other: Model, evidence: Evidence) -> pd.DataFrame:
    """A row for each model and each figure. `field` is the factor that the adviser ran with."""
    trials, cells, shipped = evidence.trials, evidence.minte, adviser.baseline["field"]
    of_trials = pd.DataFrame(
        {
            "against": Benchmark.TRIALS,
            "case": [trial.name for trial in trials],
            "observed": [trial.observed for trial in trials],
            "prevalence": [np.mean(trial.control) for trial in trials],
            "use": [trial.use[1] for trial in trials],
            "resistance": [trial.resistance for trial in trials],
        }
    )
    by_factor = trial_ratios(adviser, trials, np.append(_FIELD_FACTORS, shipped))
    squares = (by_factor[:-1] - of_trials["observed"].to_numpy()) ** 2
    best_without = (squares.sum(axis=1, keepdims=True) - squares).argmin(axis=0)
    parts = [
        of_trials.assign(model=ADVISER, field=shipped, predicted=by_factor[-1]),
        *_against_minte(adviser, cells, ADVISER, shipped),
        of_trials.assign(
            model=LEFT_OUT, field=_FIELD_FACTORS[best_without], predicted=by_factor[best_without, range(len(trials))]
        ),
        of_trials.assign(model=NO_FACTOR, field=1.0, predicted=by_factor[-2]),
        *_against_minte(adviser, cells, NO_FACTOR, 1.0),
        of_trials.assign(model=other.name, predicted=trial_ratios(other, trials, np.array([np.nan]))[0]),
        *_against_minte(other, cells, other.name, np.nan),
        of_trials.assign(model=IMPERIAL, predicted=[float(mean_over_surveys(np.array(t.imperial))) for t in trials]),
    ]
    columns = ["model", "against", "case", "prevalence", "use", "resistance", "field", "observed", "predicted"]
    return pd.concat(parts, ignore_index=True)[columns]


def trial_ratios(model: Model, trials: Sequence[Trial], factors: Array) -> Array:
    """A row for each field factor and a column for each trial, fitted to its control arm and then given nets."""
    prevalence, before, after, resistance = (
        np.tile(column, len(factors))
        for column in np.transpose([(np.mean(t.control), *t.use, t.resistance) for t in trials])
    )
    today = fitted(model, _values(model, before, resistance, np.repeat(factors, len(trials))), prevalence)
    months = np.unique([month for trial in trials for month in trial.months])
    found = ratios_at_use(model, today, np.arange(len(after)), after, months * DAYS["month"]).prevalence
    by_trial = found.reshape(len(factors), len(trials), -1)
    return np.column_stack([mean_over_surveys(by_trial[:, i, np.isin(months, t.months)]) for i, t in enumerate(trials)])


def _against_minte(model: Model, cells: Sequence[Cell], name: str, factor: float) -> list[pd.DataFrame]:
    table = pd.DataFrame([cell.model_dump() for cell in cells]).assign(model=name, field=factor, case="MINTe")
    values = _values(model, np.zeros(len(table)), table["resistance"].to_numpy(), table["field"].to_numpy())
    today = fitted(model, values, table["prevalence"].to_numpy())
    days = np.array([PREVALENCE_DAY, CYCLE_DAYS])
    found = ratios_at_use(model, today, np.arange(len(table)), table["use"].to_numpy(), days)
    return [
        table.assign(
            against=Benchmark.MINTE_PREVALENCE, observed=table["prevalence_ratio"], predicted=found.prevalence[:, 0]
        ),
        table.assign(against=Benchmark.MINTE_CASES, observed=table["cases_ratio"], predicted=found.cases),
    ]


def _values(model: Model, use: Array, resistance: Array, factor: Array) -> Array:
    """A model that knows no resistance, or no field factor, goes without."""
    given = {"resistance": resistance, "field": factor, model.system.parameters[use_row(model)]: use}
    return model.values({name: value for name, value in given.items() if name in model.baseline})
