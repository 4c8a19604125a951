"""The stage that compares a programme's options."""

from awarenet.advice.outputs import Assumptions, save_options
from awarenet.model.catalog import ADVISER
from awarenet.results.indicators import SurveyEstimates
from awarenet.study.jobs.loading import check_parameters, compiled_model
from awarenet.study.request import Job


def options(job: Job) -> None:
    adviser = compiled_model(ADVISER)
    check_parameters(adviser, job)
    save_options(adviser, SurveyEstimates.read(job.survey_results), assumptions_of(job), job.results, job.study.seed)


def assumptions_of(job: Job) -> Assumptions:
    settings = job.survey
    return Assumptions(
        options=job.study.options.under(settings.options),
        child_prevalence=settings.child_prevalence,
        test=settings.test,
        incidence=settings.incidence,
        population=settings.population,
        parameters=settings.parameters.get(ADVISER, {}),
        ranges=settings.ranges.get(ADVISER, {}),
    )
