"""A quick look at a survey, for `awarenet check`."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from awarenet.errors import plural
from awarenet.estimation.indicators.malaria_tests import tests_taken
from awarenet.estimation.statistics import Statistics
from awarenet.estimation.tables.regression_spec import what_to_explain
from awarenet.estimation.warnings import estimation_warnings
from awarenet.paths import settings_file
from awarenet.reading.steps import read_survey
from awarenet.results.indicators import PARAMETERS, IndicatorEstimate, Theme, Topic
from awarenet.settings import read_survey_settings
from awarenet.tables import cells_of, plain

_LISTED = 30
_FIGURES = ("estimate", "se", "lower", "upper", "n")
_LONGEST_NAME = 44


class Check:
    def __init__(self, path: Path, identify: bool = False) -> None:
        """With `identify`, the respondents' ids and dates are read too, which takes longer."""
        self.survey = read_survey(path, identify=identify)
        self.statistics = Statistics(self.survey)
        self.settings, document = read_survey_settings(settings_file(path))
        if self.settings.explain:  # A mistake in it is then found before a run.
            what_to_explain(self.statistics, self.settings.explain, document)
        self.indicators = self.statistics.records()
        self.warnings = [*self.survey.import_summary.warnings, *estimation_warnings(self.statistics)]

    def messages(self) -> list[str]:
        skipped = self.survey.import_summary.skipped
        return [*self._warnings_and_notes(), *(f"Skipped {entry.file}: {entry.why}" for entry in skipped)]

    def _warnings_and_notes(self) -> Iterator[str]:
        yield from (f"Warning: {text}" for text in self.warnings)
        yield from (f"Note: {text}" for text in self.survey.import_summary.notes)

    def as_data(self) -> dict[str, object]:
        estimates, issues = self.statistics.estimates, self.survey.issues
        indicators = plain({name: {key: getattr(each, key) for key in _FIGURES} for name, each in estimates.items()})
        return {
            "respondents": self.survey.respondents,
            "estimates": {name: indicators.get(name) for name in PARAMETERS},
            "indicators": indicators,
            "denominators": {name: each.denominator for name, each in self.indicators.items()},
            "warnings": self.warnings,
            "tables": [asdict(table) for table in self.survey.import_summary.tables],
            "issues": issues.astype(object).where(issues.notna(), None).to_dict("records"),
            "columns": [asdict(column) for column in self.survey.import_summary.columns],
        }

    def as_text(self) -> str:
        parts = (self._tables(), self._files(), self._estimates(), self._warnings_and_notes(), self._single_rows())
        return "\n\n".join(filter(None, map("\n".join, parts)))

    def _tables(self) -> Iterator[str]:
        for table in self.survey.import_summary.tables:
            if table.holds is None:
                yield f"Skipped {table.file}: {table.reason}"
            else:
                evidence = f" ({table.reason})" if table.reason else ""
                yield f"{table.file} holds {table.role}: {plural(table.rows or 0, 'row')}{evidence}"

    def _files(self) -> Iterator[str]:
        import_summary = self.survey.import_summary
        aside, people = import_summary.rows_read - import_summary.rows_kept, self.survey.respondents
        households = import_summary.rows_kept - people
        kept = f"{people:,} {'households' if import_summary.rows_are_households else 'respondents'}"
        if households:
            kept = f"{households:,} households and {people:,} members"
        yield f"{import_summary.rows_read:,} rows read = {kept} + {aside:,} set aside"
        yield from (f"  {count:,}: {reason}" for reason, count in import_summary.set_aside.items())
        if import_summary.nets_listed is not None:
            yield f"The list of nets has {plural(import_summary.nets_listed, 'net')} of these households."
        width = max([12, *(len(column.field) for column in import_summary.columns)])
        for file in import_summary.files:
            yield f"\n{file.file}" + (f" ({file.tool})" if file.tool else "")
            own = (column for column in import_summary.columns if column.file == file.file)
            yield from (f"  {column.field:<{width}} <- {column.header[:90]}  [{column.how}]" for column in own)

    def _estimates(self) -> Iterator[str]:
        """The parameters, key indicators and scores, and each question of a team's own questionnaire."""
        names = [*PARAMETERS, *self.indicators.of_topic(Topic.NETS).key_indicators()]
        names += self.indicators.of_topic(Topic.SCORE)
        names += self.indicators.of_theme(Theme.UNUSED_REASONS)
        if not self.survey.questionnaire.shipped:
            names += self.indicators.of_topic(Topic.QUESTION)
        width = min(max(map(len, names)), _LONGEST_NAME) + 1
        yield f"{'':<{width}}{'estimate':>12}{'se':>12}   95% CI, n and denominator"
        for name in dict.fromkeys(names):
            shown = name if len(name) <= _LONGEST_NAME else f"{name[:20]}…{name[21 - _LONGEST_NAME :]}"
            yield f"{shown:<{width}}{_figures(self.indicators.get(name))}"
        if taken := tests_taken(self.survey):
            yield f"Prevalence is {taken}."

    def _single_rows(self) -> Iterator[str]:
        rows = self.survey.issues.dropna(subset="row")
        yield f"{plural(len(rows), 'line')} about single rows" + (":" if len(rows) else ".")
        for file, row, column, value, problem, action in cells_of(rows.head(_LISTED)):
            place = f"{file}, row {row}, {column[:40]}" if column else f"{file}, row {row}"
            if value:
                place += f" = '{value}'"
            yield f"  {place}: {problem}; {action}"
        if len(rows) > _LISTED:
            yield f"  and {len(rows) - _LISTED:,} more, which --json lists"


def _figures(found: IndicatorEstimate | None) -> str:
    if found is None:
        return "   not in this survey"
    interval = f"{found.lower:.4g} to {found.upper:.4g}"
    return f"{found.estimate:>12.6g}{found.se:>12.3g}   {interval}  (n = {found.n:,})  {found.denominator}"
