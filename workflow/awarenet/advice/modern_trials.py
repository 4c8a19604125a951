"""Compare the model with trials of newer nets against pyrethroid-only nets. Nothing was fitted to these trials."""

from pathlib import Path
from statistics import fmean, geometric_mean

import numpy as np

from awarenet.advice.effects import fitted, mean_over_surveys, ratios, with_use
from awarenet.advice.net_types import ALL_PYRETHROID, NetMix, with_nets
from awarenet.arrays import Array
from awarenet.model.definition.units import DAYS
from awarenet.model.model import Model
from awarenet.results.advice import ModernTrialResult
from awarenet.settings import NetType
from awarenet.yamlfile import Strict, read_yaml


class Situation(Strict):
    prevalence: float
    use: float


class Arm(Strict):
    baseline: Situation
    prevalence: list[float]
    imperial: list[float]
    use: list[float]
    use_of_study_nets: list[float] = []

    def mix(self, study_net: NetType) -> NetMix:
        """The other nets in use are taken to be pyrethroid-only."""
        share = fmean(self.use_of_study_nets or self.use) / fmean(self.use)
        return {study_net: share, NetType.PYRETHROID: 1 - share}


class ModernTrial(Strict):
    name: str
    country: str
    ages: str
    test: str
    resistance: float
    months: list[float]
    arms: dict[NetType, Arm]


class _ModernTrials(Strict):
    trials: list[ModernTrial]


def modern_trial_results(model: Model) -> list[ModernTrialResult]:
    trials = read_yaml(Path(__file__).with_suffix(".yaml")).parse(_ModernTrials).trials
    return [_result(model, trial, net) for trial in trials for net in trial.arms if net is not NetType.PYRETHROID]


def _result(model: Model, trial: ModernTrial, net: NetType) -> ModernTrialResult:
    control, arm = trial.arms[NetType.PYRETHROID], trial.arms[net]
    control_mean = Situation(prevalence=fmean(control.prevalence), use=fmean(control.use))
    with_types, without_types = arm.mix(net), ALL_PYRETHROID
    runs = [
        (control.baseline, control, ALL_PYRETHROID),
        (control_mean, arm, with_types),
        (control_mean, arm, without_types),
        (arm.baseline, arm, with_types),
        (arm.baseline, arm, without_types),
    ]
    control_from_baseline, *predicted = _mean_prevalence(model, trial, runs)
    return ModernTrialResult(
        trial=trial.name,
        net=net,
        country=trial.country,
        ages=trial.ages,
        test=trial.test,
        observed=geometric_mean(arm.prevalence) / geometric_mean(control.prevalence),
        from_control_mean=predicted[0] / control_mean.prevalence,
        from_control_mean_without_types=predicted[1] / control_mean.prevalence,
        from_baselines=predicted[2] / control_from_baseline,
        from_baselines_without_types=predicted[3] / control_from_baseline,
        imperial=geometric_mean(arm.imperial) / geometric_mean(control.imperial),
    )


def _mean_prevalence(model: Model, trial: ModernTrial, runs: list[tuple[Situation, Arm, NetMix]]) -> Array:
    """Fit each run to its situation with pyrethroid-only nets, and then give it the arm's use and the mix of nets.

    Returns the geometric mean of prevalence over the trial's surveys.
    """
    prevalence, use = np.transpose([(start.prevalence, start.use) for start, _, _ in runs])
    before = fitted(model, model.values({"use": use, "resistance": trial.resistance}), prevalence)
    new_nets = np.hstack([with_nets(model, before.values[:, [i]], mix) for i, (_, _, mix) in enumerate(runs)])
    after = with_use(model, new_nets, np.array([fmean(arm.use) for _, arm, _ in runs]))
    found = ratios(model, before, np.arange(len(runs)), after, np.array(trial.months) * DAYS["month"])
    return prevalence * mean_over_surveys(found.prevalence)
