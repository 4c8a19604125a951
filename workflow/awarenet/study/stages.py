"""One function a stage. Each imports what it needs, since start-up is most of a job's time."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any

from awarenet.errors import InputError, suggest
from awarenet.paths import PROCESSED, RAW, RESULTS, SURVEYS
from awarenet.tables import read_table, whole_file, write_table

if TYPE_CHECKING:
    from awarenet.analysis.place import Place

Request = dict[str, Any]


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
            with whole_file(processed / file.name) as partial:
                shutil.copyfile(file, partial)
        return
    from awarenet.reading.processed import save_survey
    from awarenet.reading.steps import read_survey

    try:
        survey = read_survey(path)
    except InputError as error:
        if path.is_dir() or "survey.yaml" not in error.mend:
            raise
        first = f"First move the file into a folder of its own, {(RAW / path.stem).as_posix()}/."
        raise InputError(error.place, error.cause, f"{first} {error.mend}") from None
    save_survey(survey, processed)
    print(f"{survey.account.rows_kept:,} of {survey.account.rows_read:,} rows kept.")
    print(*survey.account.warnings, *survey.account.notes, sep="\n")


def estimate(request: Request) -> None:
    from awarenet.estimation.factors import what_to_explain
    from awarenet.estimation.saving import parameter_table, save_statistics
    from awarenet.estimation.summary import Statistics
    from awarenet.model.catalog import literature_values
    from awarenet.reading.processed import load_survey
    from awarenet.settings import Explain, read_survey_settings

    processed, results = PROCESSED / request["survey"], _results(request)
    statistics = Statistics(load_survey(processed))
    explain = Explain(**request["explain"]) if request.get("explain") else None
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
    literature = literature_values([Path(model["file"]) for model in request["models"]])
    write_table(results / "parameters.csv", parameter_table(statistics, literature))


def _place(request: Request) -> Place:
    from awarenet.analysis.place import Place
    from awarenet.model.model import Model
    from awarenet.settings import read_survey_settings

    if not request["file"]:
        raise InputError(request["model"], "this survey has no such model.", "Add it to 'models' in survey.yaml.")
    model, survey = Model(Path(request["file"])), SURVEYS / request["survey"]
    for section in ("parameters", "ranges"):
        for name, value in request[section].items():
            try:
                model.values({name: value})
                if section == "ranges" and value[0] > value[1]:
                    raise InputError("", f"the range of {name} runs backwards.", "Write it as [lowest, highest].")
            except InputError as error:
                document = read_survey_settings(Path(request["settings_file"]))[1]
                raise document.error((section, model.name, name), error.cause, error.mend) from None
    draws = read_table(survey / "draws.csv").drop(columns="draw")
    estimates = read_table(survey / "indicators.csv").set_index("indicator")["estimate"][list(draws)].to_dict()
    settings = (request[name] for name in ("population", "prevalence", "parameters", "ranges"))
    return Place(model, estimates, draws, *settings)


def model(request: Request) -> None:
    from awarenet.analysis.uncertainty import save_model

    save_model(_place(request), _results(request), *(request[k] for k in ("draws", "paths", "years", "seed")))


def sensitivity(request: Request) -> None:
    from awarenet.analysis.sensitivity import save_sensitivity

    save_sensitivity(_place(request), _results(request), *(request[k] for k in ("sobol_samples", "years", "seed")))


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
    provenance = {name: request[name] for name in ("survey", "models", "inputs", "settings", "study", "versions")}
    write_report(PROCESSED / request["survey"], results, provenance | {"request": digest(request)})


def index(request: Request, failed: tuple[str, ...] = ()) -> None:
    from awarenet.report.index import write_index

    surveys = list(request["reports"])
    if not surveys:
        raise InputError(RAW.as_posix(), "there is no survey here.", "Put each survey's export in a folder there.")
    unknown = [name for pair in request["compare"] for name in pair if name not in surveys]
    write_index(RESULTS, [name for name in surveys if name not in failed], failed, request["compare"])
    if unknown and not failed:
        raise InputError(
            "config/config.yaml", f"'compare' names no survey '{unknown[0]}'.", suggest(unknown[0], surveys)
        )


def papers(request: Request) -> None:
    from awarenet.papers.page import write_papers

    write_papers(RESULTS / "papers", request["seed"])
