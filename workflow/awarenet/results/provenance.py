"""What a survey's report was made from, as `provenance.json` holds it."""

from dataclasses import dataclass

from pydantic import JsonValue

from awarenet.results.json_file import JsonFile


@dataclass(frozen=True, kw_only=True)
class ReportInputs:
    survey: str
    models: list[str]
    inputs: dict[str, str]  # the SHA-256 digest of each file
    settings: dict[str, JsonValue]  # those of survey.yaml that differ from the defaults
    study: dict[str, JsonValue]
    versions: dict[str, str]
    request: str  # the digest of all that the report depends on

    @property
    def title(self) -> str:
        return str(self.settings.get("title") or self.survey)

    @property
    def is_invented(self) -> bool:
        return bool(self.settings.get("invented"))


@dataclass(frozen=True)
class Outcome:
    """What the summary at the end of a run says about the survey."""

    headline: str
    net_use: float | None
    warnings: int


@dataclass(frozen=True, kw_only=True)
class Provenance(ReportInputs):
    outcome: Outcome


PROVENANCE = JsonFile("provenance.json", Provenance)
