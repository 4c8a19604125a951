"""Names that Snakemake would misread. It takes {x} in a path for a wildcard, and <x> for a variable.

A survey with such a name goes through the same stages, but in one job, whose paths hold a digest in its place.
"""

import re
from collections.abc import Iterable
from pathlib import Path

from awarenet.paths import STATE
from awarenet.study.fingerprints import digest
from awarenet.study.study import Study

_PLAIN = re.compile(r"[\w /.,'’()&+@#=!~:-]+")


def is_plain(name: str) -> bool:
    return bool(_PLAIN.fullmatch(name))


def files_to_ask_for(study: Study, survey: str, patterns: Iterable[str]) -> list[str]:
    """The survey's files by these patterns; or, if its name is awkward, the marker that its one job leaves."""
    # The name goes in last, since it may itself hold "{model}".
    of_models = (pattern.replace("{model}", model) for pattern in patterns for model in study.models(survey) or [""])
    files = [file.replace("{survey}", survey) for file in dict.fromkeys(of_models) if "//" not in file]
    if is_plain(survey):
        return files
    marker = STATE / "awkward" / digest(survey)
    if not all(Path(file).exists() for file in files):
        marker.unlink(missing_ok=True)
    return [marker.as_posix()]


def survey_with(study: Study, name_digest: str) -> str:
    return next(name for name in study.entries if digest(name) == name_digest)


def raw_inputs(study: Study, survey: str) -> list[str]:
    """Those that a rule can name. The job's request covers the content of all."""
    return [file.as_posix() for file in study.raw_files(survey) if is_plain(file.as_posix()) and file.is_file()]
