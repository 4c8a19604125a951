"""Names that Snakemake would misread. It takes {x} in a path for a wildcard, and <x> for a variable.

A survey with such a name goes through the same stages, but in one job, whose paths hold a digest in its place.
"""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

from awarenet.paths import STATE
from awarenet.study.fingerprints import digest
from awarenet.study.request import JobName
from awarenet.study.study import Study

Patterns = Callable[[str], Iterable[str]]  # from a stage's name to the paths of its outputs, with wildcards
_PLAIN = re.compile(r"[\w /.,'’()&+@#=!~:-]+")


def is_plain(name: str) -> bool:
    return bool(_PLAIN.fullmatch(name))


def output_files(jobs: Iterable[JobName], patterns_of: Patterns) -> list[str]:
    """The outputs of these jobs, given each stage's patterns."""
    # The survey's name goes in last, since it may itself hold "{model}".
    return [
        pattern.replace("{model}", job.model).replace("{survey}", job.survey)
        for job in jobs
        for pattern in patterns_of(job.stage)
    ]


def files_to_ask_for(jobs: Iterable[JobName], patterns_of: Patterns) -> list[str]:
    """What a rule of the whole study asks for. A survey with an awkward name has one marker for all its outputs.

    A marker is deleted here if any of those outputs is missing, so that Snakemake makes them again.
    """
    files = []
    for job in jobs:
        outputs = output_files([job], patterns_of)
        if not job.survey or is_plain(job.survey):
            files += outputs
            continue
        marker = STATE / "awkward" / digest(job.survey)
        if not all(Path(file).exists() for file in outputs):
            marker.unlink(missing_ok=True)
        files.append(marker.as_posix())
    return list(dict.fromkeys(files))


def survey_with(study: Study, name_digest: str) -> str:
    return next(name for name in study.entries if digest(name) == name_digest)


def raw_inputs(study: Study, survey: str) -> list[str]:
    """The raw files whose names a rule can hold. The job's request covers the content of all of them."""
    return [file.as_posix() for file in study.raw_files(survey) if is_plain(file.as_posix()) and file.is_file()]
