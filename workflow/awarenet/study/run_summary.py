"""What a run says at its end: each survey's result, its warnings, and where to look."""

from pathlib import Path

from awarenet.errors import plural, some
from awarenet.paths import EVIDENCE, INDEX, PAPERS, SETTINGS_SUFFIXES, SURVEYS
from awarenet.study.entries import loose_documents
from awarenet.study.job import failure_in, log_file
from awarenet.study.study import Study
from awarenet.tables import read_json

_LISTED = 8  # more surveys, or areas of one survey, than this are summed up


def run_summary(study: Study, began: float) -> str:
    """`began` is when the first job could have started, by the disk's clock."""
    done = [name for name in study.entries if study.is_current(name)]
    problems = {name: _problem(study, name, began) for name in study.entries if name not in done}
    whole = [name for name in done if study.entries[name].part is None]
    listed = done if len(done) <= _LISTED else whole[:_LISTED]
    lines = [line for name in listed for line in _result(name)]
    if rest := [name for name in done if name not in listed]:
        lines.append(_summary(rest, "area" if not set(rest) & set(whole) else "survey"))
    pages = {"All surveys": INDEX, "The evidence": EVIDENCE / "report.html", "The papers": PAPERS / "report.html"}
    lines += [f"{what}: {page.absolute()}" for what, page in pages.items() if page.is_file()]
    used = {file.resolve() for entry in study.entries.values() for file in entry.named_files}
    for file in (file for file in loose_documents() if file.resolve() not in used):
        why = "settings belong in a survey's own folder" if file.suffix in SETTINGS_SUFFIXES else "not a table"
        lines.append(f"Not read: {file} ({why})")
    if stale := [
        name for name, problem in problems.items() if not problem and (SURVEYS / name / "report.html").exists()
    ]:
        lines.append(f"Out of date, until the next full run: {some(stale)}")
    problems |= {stage: _failure(log_file(stage), began) for stage in ("evidence", "papers", "index")}
    lines += [f"\nFailed: {name}\n{problem}" for name, problem in problems.items() if problem]
    return "\n".join(["", *lines])


def _result(name: str) -> list[str]:
    outcome = read_json(SURVEYS / name / "provenance.json")["outcome"]
    report = (SURVEYS / name / "report.html").absolute()
    return [f"{name}: {outcome['headline']}; {plural(outcome['warnings'], 'warning')}", f"  Report: {report}"]


def _summary(names: list[str], kind: str) -> str:
    outcomes = [read_json(SURVEYS / name / "provenance.json")["outcome"] for name in names]
    uses = [outcome["net_use"] for outcome in outcomes if outcome["net_use"] is not None]
    use = f"net use from {min(uses):.0%} to {max(uses):.0%}; " if uses else ""
    warned = sum(outcome["warnings"] > 0 for outcome in outcomes)
    return f"{plural(len(names), f'more {kind}')}: {use}{warned} with warnings. Reports: {SURVEYS.absolute()}"


def _problem(study: Study, survey: str, began: float) -> str:
    logs = (log_file(stage, survey, model) for stage, model in study.steps(survey))
    return next(filter(None, (_failure(log, began) for log in logs)), "")


def _failure(log: Path, began: float) -> str:
    is_fresh = log.is_file() and log.stat().st_mtime >= began
    return failure_in(log) if is_fresh else ""
