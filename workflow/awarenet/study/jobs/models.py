"""The stages that run a model on a survey's estimates."""

from functools import partial
from pathlib import Path

from awarenet.advice.situation import child_prevalence
from awarenet.analysis.calibration import SiteCalibration
from awarenet.analysis.scenarios import save_scenarios
from awarenet.analysis.sensitivity import save_sensitivity
from awarenet.analysis.uncertainty import save_model
from awarenet.errors import InputError
from awarenet.model.catalog import ADVISER, published_models
from awarenet.results.indicators import Source, SurveyEstimates
from awarenet.settings import read_survey_settings
from awarenet.study.jobs.loading import check_parameters, check_scenarios, compiled_model
from awarenet.study.request import Job


def model(job: Job) -> None:
    study = job.study
    save_model(calibrated(job), job.results, study.draws, study.paths, study.years, study.seed)


def sensitivity(job: Job) -> None:
    save_sensitivity(calibrated(job), job.results, job.study.sobol_samples, job.study.years, job.study.seed)


def scenarios(job: Job) -> None:
    chosen = job.study.scenarios if job.survey.scenarios is None else job.survey.scenarios
    site = calibrated(job)
    check_scenarios(chosen, job)
    save_scenarios(site, job.results, chosen, job.study.years)


def control(job: Job) -> None:
    from awarenet.analysis.control import save_control  # SciPy's optimisers are slow to import.

    site, document = calibrated(job), read_survey_settings(job.settings_file)[1]
    if job.model_name not in job.survey.control:
        raise InputError(
            job.settings_file, f"there is no control problem for {job.model_name}.", "Add it to 'control'."
        )
    [key] = (key for key in document.data["control"] if Path(key).stem == job.model_name)
    save_control(site, job.results, job.survey.control[job.model_name], partial(document.place, "control", key))


def calibrated(job: Job) -> SiteCalibration:
    """The job's model with the survey's estimates and settings, fitted to its prevalence if it has one."""
    if job.model_name not in job.model_files:
        raise InputError(job.model_name, "this survey has no such model.", "Add it to 'models' in survey.yaml.")
    file, settings = job.model_files[job.model_name], job.survey
    loaded, survey = compiled_model(file), SurveyEstimates.read(job.survey_results)
    check_parameters(loaded, job)
    estimates = {name: found.estimate for name, found in survey.indicators.items()}
    draws, prevalence = survey.draws, settings.prevalence

    is_fitted_to_children = Path(file) == published_models()[ADVISER]
    has_all_age_prevalence = prevalence is not None or "prevalence" in estimates
    if is_fitted_to_children:
        estimates.pop("prevalence", None)
        draws, prevalence = draws.drop(columns="prevalence", errors="ignore"), None
        children = child_prevalence(settings.child_prevalence, survey, settings.test, job.study.seed)
        if children.source is not Source.ASSUMED:
            estimates["prevalence"], draws["prevalence"] = children.by_microscopy[0], children.by_microscopy[1:]

    overrides, ranges = settings.parameters.get(job.model_name, {}), settings.ranges.get(job.model_name, {})
    site = SiteCalibration(loaded, estimates, draws, settings.population, prevalence, overrides, ranges)
    if is_fitted_to_children and has_all_age_prevalence and site.prevalence is None:
        site.warnings.append(f"The model {ADVISER} is fitted only to children under five: give 'child_prevalence'.")
    return site
