"""A quick look at a survey, for `awarenet check`."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from awarenet.errors import plural
from awarenet.estimation.design.families import Topic
from awarenet.estimation.design.linearisation import Estimate
from awarenet.estimation.indicators.households import INDICATORS as HOUSEHOLD_INDICATORS
from awarenet.estimation.indicators.malaria_tests import tests_taken
from awarenet.estimation.statistics import PARAMETERS, Statistics
from awarenet.estimation.tables.regression_spec import what_to_explain
from awarenet.estimation.warnings import estimation_warnings
from awarenet.paths import settings_file
from awarenet.reading.steps import read_survey
from awarenet.settings import read_survey_settings
from awarenet.tables import plain

_LISTED = 30
_FIGURES = ("estimate", "se", "lower", "upper", "n")
_LONGEST_NAME = 44


class Check:
    def __init__(self, path: Path) -> None:
        self.survey = read_survey(path, identify=False)
        self.statistics = Statistics(self.survey)
        settings, document = read_survey_settings(settings_file(path))
        if settings.explain:  # so that a slip in it is found now
            what_to_explain(self.statistics, settings.explain, document)
        self.warnings = [*self.survey.import_summary.warnings, *estimation_warnings(self.statistics)]

    def messages(self) -> list[str]:
        import_summary = self.survey.import_summary
        return [
            *(f"Warning: {text}" for text in self.warnings),
            *(f"Note: {text}" for text in import_summary.notes),
            *(f"Skipped {entry.file}: {entry.why}" for entry in import_summary.skipped),
        ]

    def as_data(self) -> dict[str, object]:
        estimates, issues = self.statistics.estimates, self.survey.issues
        indicators = plain({name: {key: getattr(each, key) for key in _FIGURES} for name, each in estimates.items()})
        return {
            "respondents": self.survey.respondents,
            "estimates": {name: indicators.get(name) for name in PARAMETERS},
            "indicators": indicators,
            "warnings": self.warnings,
            "issues": issues.astype(object).where(issues.notna(), None).to_dict("records"),
            "columns": [asdict(column) for column in self.survey.import_summary.columns],
        }

    def as_text(self) -> str:
        parts = (self._files(), self._estimates(), self.messages(), self._single_rows())
        return "\n\n".join(filter(None, map("\n".join, parts)))

    def _files(self) -> Iterator[str]:
        import_summary = self.survey.import_summary
        aside, people = import_summary.rows_read - import_summary.rows_kept, self.survey.respondents
        households = import_summary.rows_kept - people
        kept = f"{households:,} households and {people:,} members" if households else f"{people:,} respondents"
        yield f"{import_summary.rows_read:,} rows read = {kept} + {aside:,} set aside"
        yield from (f"  {count:,}: {reason}" for reason, count in import_summary.set_aside.items())
        width = max([12, *(len(column.field) for column in import_summary.columns)])
        for file in import_summary.files:
            yield f"\n{file.file}" + (f" ({file.tool})" if file.tool else "")
            own = (column for column in import_summary.columns if column.file == file.file)
            yield from (f"  {column.field:<{width}} <- {column.header[:90]}  [{column.how}]" for column in own)

    def _estimates(self) -> Iterator[str]:
        """The parameters and the scores. A questionnaire of the user's also shows each question, to check it by."""
        statistics, shipped = self.statistics, self.survey.questionnaire.shipped
        topics = {Topic.SCORE} if shipped else {Topic.SCORE, Topic.QUESTION}
        others = [name for name in statistics.estimates if statistics.families[name].topic in topics]
        on_nets = [name for name in (*HOUSEHOLD_INDICATORS, "prevalence") if name in statistics.estimates]
        names = list(dict.fromkeys([*PARAMETERS, *on_nets, *others]))
        width = min(max(map(len, names)), _LONGEST_NAME) + 1
        yield f"{'':<{width}}{'estimate':>12}{'se':>12}   95% interval"
        for name in names:
            shown = name if len(name) <= _LONGEST_NAME else f"{name[:20]}…{name[21 - _LONGEST_NAME :]}"
            yield f"{shown:<{width}}{_figures(statistics.estimates.get(name))}"
        if taken := tests_taken(self.survey):
            yield f"Prevalence is {taken}."

    def _single_rows(self) -> Iterator[str]:
        rows = self.survey.issues.dropna(subset="row")
        yield f"{plural(len(rows), 'line')} about single rows" + (":" if len(rows) else ".")
        for issue in rows.head(_LISTED).itertuples():
            cell = f", {issue.column[:40]}" * bool(issue.column) + f" = '{issue.value}'" * bool(issue.value)
            yield f"  {issue.file}, row {issue.row}{cell}: {issue.problem}; {issue.action}"
        if len(rows) > _LISTED:
            yield f"  and {len(rows) - _LISTED:,} more, which --json lists"


def _figures(found: Estimate | None) -> str:
    if found is None:
        return "   not in this survey"
    return f"{found.estimate:>12.6g}{found.se:>12.3g}   {found.lower:.4g} to {found.upper:.4g}  (n = {found.n:,})"
