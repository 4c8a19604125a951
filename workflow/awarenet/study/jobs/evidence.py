"""The stages that compare the models with what is published. They read no survey."""

from awarenet.advice.evidence import read_evidence, save_evidence
from awarenet.model.catalog import ADVISER
from awarenet.papers.page import write_papers
from awarenet.paths import EVIDENCE, PAPERS
from awarenet.report.evidence import write_evidence
from awarenet.results.advice import TrialDescription
from awarenet.study.jobs.loading import compiled_model
from awarenet.study.request import Job


def evidence(_: Job) -> None:
    save_evidence(compiled_model(ADVISER), compiled_model("hong"), EVIDENCE)
    trials = [TrialDescription(trial.name, trial.country, trial.ages, trial.note) for trial in read_evidence().trials]
    write_evidence(EVIDENCE, trials)


def papers(job: Job) -> None:
    write_papers(PAPERS, job.study.seed)
