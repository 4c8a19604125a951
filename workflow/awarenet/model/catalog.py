"""Find a model file by name or path."""

from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from awarenet.errors import InputError, suggest
from awarenet.yamlfile import read_own_yaml, read_yaml

ADVISER = "programme"  # the model from which the advice on nets is computed
_PUBLISHED = Path(__file__).with_name("published")


def published_models() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_PUBLISHED.glob("*.yaml"))}


def model_file(name_or_file: str | PathLike[str], folders: tuple[Path, ...] = (Path(),)) -> Path:
    """Return a published model's file, or else the first file of that name in `folders`."""
    published = published_models()
    if str(name_or_file) in published:
        return published[str(name_or_file)]
    for folder in folders:
        if (folder / name_or_file).is_file():
            return folder / name_or_file
    raise InputError(
        name_or_file,
        "there is no such model or file.",
        f"{suggest(str(name_or_file), published)} For a model of your own, give the path of its YAML file.",
    )


def _read_unvalidated(file: Path) -> Any:
    return read_own_yaml(file) if file.parent == _PUBLISHED else read_yaml(file).data


def has_no_source(source: str) -> bool:
    """Whether the `source` of a parameter is empty, or only says that the value is assumed."""
    return source.strip(" .").lower() in ("", "assumed", "assumption", "invented")


class DefaultEstimates(NamedTuple):
    """What the models use for an estimate that a survey lacks, and which of those values have no source."""

    values: dict[str, float]
    assumed: set[str]


def default_estimates(files: list[Path]) -> DefaultEstimates:
    """For each survey estimate, take the baseline of the parameter that it supplies in the first model that uses it.

    The files are not validated, which avoids the slow import of sympy. The model stage reports any error in them.
    """
    found = DefaultEstimates({}, set())
    for file in files:
        with suppress(InputError, AttributeError, KeyError, TypeError, ValueError):
            for parameter in _read_unvalidated(file)["parameters"].values():
                estimate = parameter.get("survey", "").strip() if isinstance(parameter, dict) else ""
                if estimate and estimate not in found.values:
                    found.values[estimate] = float(parameter["value"])
                    if has_no_source(parameter.get("source") or ""):
                        found.assumed.add(estimate)
    return found
