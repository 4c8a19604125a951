"""What a run says at its end: each survey's result, its warnings, and where to look."""

from collections.abc import Iterator
from pathlib import Path

from awarenet.errors import plural, some
from awarenet.paths import EVIDENCE, INDEX, PAPERS, SETTINGS_SUFFIXES, SURVEYS
from awarenet.results.provenance import PROVENANCE
from awarenet.study.entries import loose_documents
from awarenet.study.job import failure_in, log_file
from awarenet.study.stage import Scope
from awarenet.study.stages import STAGES
from awarenet.study.study import Study

_MOST_LISTED = 8  # Any more surveys, or areas of one survey, are summed up in one line.


def run_summary(study: Study, began: float) -> str:
    """`began` is when the first job could have started, by the disk's clock."""
    done = [name for name in study.entries if study.is_current(name)]
    not_done = [name for name in study.entries if name not in done]
    lines = [*_results(study, done), *_pages(), *_files_not_read(study), *_failures(study, not_done, began)]
    return "\n".join(["", *lines])


def _results(study: Study, done: list[str]) -> Iterator[str]:
    whole_surveys = [name for name in done if study.entries[name].part is None]
    listed = done if len(done) <= _MOST_LISTED else whole_surveys[:_MOST_LISTED]
    for name in listed:
        outcome = PROVENANCE.read(SURVEYS / name).outcome
        yield f"{name}: {outcome.headline}; {plural(outcome.warnings, 'warning')}"
        yield f"  Report: {(SURVEYS / name / 'report.html').absolute()}"
    if others := [name for name in done if name not in listed]:
        yield _in_one_line(others, "area" if set(others).isdisjoint(whole_surveys) else "survey")


def _in_one_line(names: list[str], kind: str) -> str:
    outcomes = [PROVENANCE.read(SURVEYS / name).outcome for name in names]
    uses = [outcome.net_use for outcome in outcomes if outcome.net_use is not None]
    use = f"net use from {min(uses):.0%} to {max(uses):.0%}; " if uses else ""
    warned = sum(outcome.warnings > 0 for outcome in outcomes)
    return f"{plural(len(names), f'more {kind}')}: {use}{warned} with warnings. Reports: {SURVEYS.absolute()}"


def _pages() -> list[str]:
    pages = {"All surveys": INDEX, "The evidence": EVIDENCE / "report.html", "The papers": PAPERS / "report.html"}
    return [f"{what}: {page.absolute()}" for what, page in pages.items() if page.is_file()]


def _files_not_read(study: Study) -> Iterator[str]:
    used = {file.resolve() for entry in study.entries.values() for file in entry.named_files}
    for file in loose_documents():
        if file.resolve() not in used:
            why = "settings belong in a survey's own folder" if file.suffix in SETTINGS_SUFFIXES else "not a table"
            yield f"Not read: {file} ({why})"


def _failures(study: Study, not_done: list[str], began: float) -> Iterator[str]:
    problems = {
        name: _first_failure([log_file(*job) for job in study.jobs_of_survey(name)], began) for name in not_done
    }
    stale = [name for name in not_done if not problems[name] and (SURVEYS / name / "report.html").exists()]
    if stale:
        yield f"Out of date, until the next full run: {some(stale)}"
    of_the_study = [stage.name for stage in STAGES if stage.scope is Scope.STUDY]
    for name, problem in [
        *problems.items(),
        *((name, _first_failure([log_file(name)], began)) for name in of_the_study),
    ]:
        if problem:
            yield f"\nFailed: {name}\n{problem}"


def _first_failure(logs: list[Path], began: float) -> str | None:
    of_this_run = (log for log in logs if log.is_file() and log.stat().st_mtime >= began)
    return next(filter(None, map(failure_in, of_this_run)), None)
