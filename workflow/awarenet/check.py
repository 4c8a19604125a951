"""A quick look at a survey, for `awarenet check`."""

from pathlib import Path
from typing import Any

from awarenet.errors import plural
from awarenet.estimation.nets import PARAMETERS
from awarenet.estimation.summary import Statistics
from awarenet.reading.steps import read_survey
from awarenet.tables import plain

_LISTED = 30


class Check:
    def __init__(self, path: Path) -> None:
        self.survey = read_survey(path, identify=False)
        self.statistics = Statistics(self.survey, only=PARAMETERS)

    def messages(self) -> list[str]:
        about = self.survey.about
        return [
            *(f"Warning: {text}" for text in [*about["warnings"], *self.statistics.warnings()]),
            *(f"Note: {text}" for text in about["notes"]),
            *(f"Skipped {entry['file']}: {entry['why']}" for entry in about["skipped"]),
        ]

    def as_data(self) -> dict[str, Any]:
        found, issues = self.statistics.estimates, self.survey.issues
        estimates = {
            name: {key: getattr(found[name], key) for key in ("estimate", "se", "lower", "upper", "n")}
            for name in PARAMETERS
            if name in found
        }
        return {
            "respondents": len(self.survey.people),
            "estimates": dict.fromkeys(PARAMETERS) | plain(estimates),
            "issues": issues.astype(object).where(issues.notna(), None).to_dict("records"),
            "columns": self.survey.about["columns"],
        }

    def as_text(self) -> str:
        about, found = self.survey.about, self.statistics.estimates
        aside = "".join(f"\n  {count:,}: {reason}" for reason, count in about["set_aside"].items())
        lines = [
            f"{about['rows_read']:,} rows read = {about['rows_kept']:,} respondents "
            f"+ {about['rows_read'] - about['rows_kept']:,} set aside{aside}",
        ]
        for file in about["files"]:
            lines += ["", file["file"] + (f" ({file['tool']})" if file["tool"] else "")]
            own = (column for column in about["columns"] if column["file"] == file["file"])
            lines += [f"  {c['field']:<12} <- {c['header'][:90]}  [{c['how']}]" for c in own]
        lines += ["", f"{'':<9}{'estimate':>12}{'se':>12}   95% interval"]
        for name in PARAMETERS:
            e = found.get(name)
            figures = e and f"{e.estimate:>12.6g}{e.se:>12.3g}   {e.lower:.4g} to {e.upper:.4g}  (n = {e.n:,})"
            lines.append(f"{name:<9}{figures or '   not in this survey'}")
        rows = self.survey.issues.dropna(subset="row")
        lines += [
            "",
            *self.messages(),
            "",
            f"{plural(len(rows), 'line')} about single rows" + (":" if len(rows) else "."),
        ]
        for issue in rows.head(_LISTED).itertuples():
            cell = f", {issue.column[:40]}" * bool(issue.column) + f" = '{issue.value}'" * bool(issue.value)
            lines.append(f"  {issue.file}, row {issue.row}{cell}: {issue.problem}; {issue.action}")
        if len(rows) > _LISTED:
            lines.append(f"  and {len(rows) - _LISTED:,} more, which --json lists")
        return "\n".join(lines)
