"""One function a stage. Each imports what it needs, since start-up is most of a job's time."""

from __future__ import annotations

import shutil
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from awarenet.errors import InputError, suggest
from awarenet.paths import EVIDENCE, PAPERS, PROCESSED, RAW, RESULTS, SURVEYS
from awarenet.study.request import Request
from awarenet.tables import atomic_write, read_table, write_table

if TYPE_CHECKING:
    from awarenet.advice.situation import Measured
    from awarenet.analysis.calibration import SiteCalibration
    from awarenet.model.model import Model
    from awarenet.settings import ChildPrevalence


def _results(request: Request) -> Path:
    return SURVEYS / request["survey"] / request["model"]


def read(request: Request) -> None:
    processed, path = PROCESSED / request["survey"], Path(request["path"])
    for earlier in (processed, _results(request)):
        shutil.rmtree(earlier, ignore_errors=True)
    if request["error"]:
        raise InputError(*request["error"])
    if request["part"]:
        for file in Path(request["part"]).iterdir():
            with atomic_write(processed / file.name) as partial:
                shutil.copyfile(file, partial)
        return
    from awarenet.reading.processed import save_survey
    from awarenet.reading.steps import read_survey

    try:
        survey = read_survey(path)
    except InputError as error:
        if path.is_dir() or "survey.yaml" not in error.hint:
            raise
        first = f"First move the file into a folder of its own, {(RAW / path.stem).as_posix()}/."
        raise InputError(error.place, error.cause, f"{first} {error.hint}") from None
    save_survey(survey, processed)
    print(f"{survey.import_summary.rows_kept:,} of {survey.import_summary.rows_read:,} rows kept.")
    print(*survey.import_summary.warnings, *survey.import_summary.notes, sep="\n")


def estimate(request: Request) -> None:
    from awarenet.estimation.outputs import parameter_table, save_statistics
    from awarenet.estimation.statistics import Statistics
    from awarenet.estimation.tables.regression_spec import what_to_explain
    from awarenet.model.catalog import literature_values
    from awarenet.reading.processed import load_processed
    from awarenet.settings import Explain, read_survey_settings

    processed, results = PROCESSED / request["survey"], _results(request)
    statistics = Statistics(load_processed(processed))
    explain = Explain.model_validate(request["explain"]) if request["explain"] else None
    settings = read_survey_settings(Path(request["settings_file"]) if explain else None)[1]
    save_statistics(
        statistics,
        what_to_explain(statistics, explain, settings),
        processed,
        results,
        request["draws"],
        request["seed"],
        request["margin"],
    )
    literature = literature_values([Path(model["file"]) for model in request["model_files"]])
    write_table(results / "parameters.csv", parameter_table(statistics, literature))


def _model(name_or_file: str) -> Model:
    """A worker compiles a model once, for all the surveys that it serves."""
    from awarenet.model.catalog import model_file

    file = model_file(name_or_file)
    return _compiled(file, file.read_bytes())


@lru_cache(maxsize=8)
def _compiled(file: Path, _content: bytes) -> Model:
    from awarenet.model.model import Model

    return Model(file)


def _check_settings(model: Model, request: Request) -> None:
    from awarenet.settings import read_survey_settings

    for section, given in (("parameters", request["parameters"]), ("ranges", request["ranges"])):
        for name, value in given.items():
            try:
                checked = model.values({name: value})[model.system.parameters.index(name)]
                if checked[0] > checked[-1]:
                    raise InputError("", f"the range of {name} runs backwards.", "Write it as [lowest, highest].")
            except InputError as error:
                document = read_survey_settings(Path(request["settings_file"]))[1]
                raise document.error((section, model.name, name), error.cause, error.hint) from None


def _measured(request: Request) -> Measured:
    from awarenet.advice.situation import Measured

    survey = SURVEYS / request["survey"]
    draws = read_table(survey / "draws.csv").drop(columns="draw")
    indicators = read_table(survey / "indicators.csv").set_index("indicator").loc[list(draws)]
    return Measured(indicators["estimate"].to_dict(), indicators["n"].to_dict(), draws)


def _child_prevalence(request: Request) -> ChildPrevalence | None:
    from awarenet.settings import ChildPrevalence

    return ChildPrevalence.model_validate(request["child_prevalence"]) if request["child_prevalence"] else None


def _place(request: Request) -> SiteCalibration:
    from awarenet.advice.situation import with_children_only
    from awarenet.analysis.calibration import SiteCalibration
    from awarenet.model.catalog import ADVISER, published_models

    if not request["file"]:
        raise InputError(request["model"], "this survey has no such model.", "Add it to 'models' in survey.yaml.")
    model, measured, prevalence = _model(request["file"]), _measured(request), request["prevalence"]
    _check_settings(model, request)
    needs_children = Path(request["file"]) == published_models()[ADVISER]
    has_one_of_everyone = prevalence is not None or "prevalence" in measured.estimates
    if needs_children:
        measured = with_children_only(measured, _child_prevalence(request), request["test"], request["seed"])
        prevalence = None
    settings = request["population"], prevalence, request["parameters"], request["ranges"]
    place = SiteCalibration(model, measured.estimates, measured.draws, *settings)
    if needs_children and has_one_of_everyone and place.prevalence is None:
        place.warnings.append(f"The model {ADVISER} is fitted only to children under five: give 'child_prevalence'.")
    return place


def options(request: Request) -> None:
    from awarenet.advice.outputs import Assumptions, save_options
    from awarenet.model.catalog import ADVISER
    from awarenet.settings import Options

    _check_settings(_model(ADVISER), request)
    assumed = Assumptions(
        options=Options.model_validate(request["options"]),
        child_prevalence=_child_prevalence(request),
        test=request["test"],
        incidence=request["incidence"],
        population=request["population"],
        parameters=request["parameters"],
        ranges=request["ranges"],
    )
    save_options(_model(ADVISER), _measured(request), assumed, _results(request), request["seed"])


def model(request: Request) -> None:
    from awarenet.analysis.uncertainty import save_model

    save_model(
        _place(request), _results(request), request["draws"], request["paths"], request["years"], request["seed"]
    )


def sensitivity(request: Request) -> None:
    from awarenet.analysis.sensitivity import save_sensitivity

    save_sensitivity(_place(request), _results(request), request["sobol_samples"], request["years"], request["seed"])


def scenarios(request: Request) -> None:
    from awarenet.analysis.scenarios import save_scenarios

    save_scenarios(_place(request), _results(request), request["scenarios"], request["years"])


def survey_figures(request: Request) -> None:
    from awarenet.report.figures.survey import draw_survey

    draw_survey(_results(request))


def model_figures(request: Request) -> None:
    from awarenet.report.figures.model import draw_model

    draw_model(_results(request))


def report(request: Request) -> None:
    from awarenet.report.page import write_report
    from awarenet.study.fingerprints import digest

    results = _results(request)
    for folder in results.iterdir():
        if (folder / "model.json").exists() and folder.name not in request["models"]:
            shutil.rmtree(folder)
    recorded = ("survey", "models", "inputs", "settings", "study", "versions")
    provenance = {name: value for name, value in request.items() if name in recorded} | {"request": digest(request)}
    write_report(PROCESSED / request["survey"], results, EVIDENCE, provenance)


def index(request: Request, failed: tuple[str, ...] = ()) -> None:
    from awarenet.report.index import write_index

    surveys = list(request["reports"])
    if not surveys:
        raise InputError(RAW.as_posix(), "there is no survey here.", "Put each survey's export in a folder there.")
    unknown = [name for pair in request["compare"] for name in pair if name not in surveys]
    write_index(
        RESULTS, [name for name in surveys if name not in failed], failed, request["compare"], request["papers"]
    )
    if unknown and not failed:
        raise InputError(
            "config/config.yaml", f"'compare' names no survey '{unknown[0]}'.", suggest(unknown[0], surveys)
        )


def papers(request: Request) -> None:
    from awarenet.papers.page import write_papers

    write_papers(PAPERS, request["seed"])


def evidence(_: Request) -> None:
    from awarenet.advice.evidence import read_evidence, save_evidence
    from awarenet.model.catalog import ADVISER
    from awarenet.report.evidence import write_evidence

    save_evidence(_model(ADVISER), _model("hong"), EVIDENCE)
    write_evidence(EVIDENCE, [trial.model_dump() for trial in read_evidence().trials])
