"""What a job is asked to do, as its request file holds it."""

from typing import Any, TypedDict


class ModelFile(TypedDict):
    file: str
    digest: str


class Request(TypedDict, total=False):
    """Each stage gets the first three, and what it needs of the rest. Other keys only change the file's digest."""

    stage: str
    survey: str
    model: str
    # Reading
    path: str
    part: str | None
    error: tuple[str, str, str] | None
    # The study's settings
    seed: int
    draws: int
    paths: int
    sobol_samples: int
    years: int
    margin: float
    scenarios: dict[str, dict[str, str]]
    compare: list[tuple[str, str]]
    papers: bool
    # The survey's settings
    settings_file: str
    explain: dict[str, Any] | None
    population: float | None
    prevalence: float | None
    child_prevalence: dict[str, float | None] | None
    test: str
    incidence: float | None
    options: dict[str, Any]
    parameters: dict[str, float]
    ranges: dict[str, tuple[float, float]]
    # Models, reports and other requests
    file: str | None
    model_files: list[ModelFile]
    models: list[str]
    reports: dict[str, str]
    steps: list[str]
