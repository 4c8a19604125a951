"""The part of the index stage that compares rounds."""

from collections.abc import Container, Sequence

from awarenet.errors import InputError, suggest
from awarenet.estimation.difference_in_differences import arms_of, differences_in_differences
from awarenet.estimation.statistics import Statistics
from awarenet.paths import PAIRS, PROCESSED, SURVEYS
from awarenet.reading.processed import load_processed
from awarenet.report.rounds.changes import Pair, Round
from awarenet.report.rounds.page import Controlled, write_pair
from awarenet.results.import_summary import READING
from awarenet.settings import Rounds, place_of_study_setting
from awarenet.text import unused_name

_LONGEST_NAME = 60  # of each survey in a pair's folder, so that the two fit a file system's limit


def pairs_of(compare: Sequence[Rounds], done: Container[str]) -> list[tuple[Rounds, Pair]]:
    """Only those whose two surveys have results."""
    found, taken = [], set[str]()
    for rounds in compare:
        name = unused_name(f"{rounds.before[:_LONGEST_NAME]}_to_{rounds.after[:_LONGEST_NAME]}", taken)
        taken.add(name)
        if rounds.before in done and rounds.after in done:
            found.append((rounds, Pair(Round(SURVEYS / rounds.before), Round(SURVEYS / rounds.after), PAIRS / name)))
    return found


def unknown_surveys(compare: Sequence[Rounds], surveys: Sequence[str]) -> list[InputError]:
    unknown = [name for rounds in compare for name in (rounds.before, rounds.after) if name not in surveys]
    return [
        InputError(place_of_study_setting("compare"), f"'compare' names no survey '{name}'.", suggest(name, surveys))
        for name in unknown
    ]


def write_comparison(rounds: Rounds, pair: Pair) -> None:
    readings = [READING.read(PROCESSED / name) for name in (rounds.before, rounds.after)]
    write_pair(pair, readings, _controlled(rounds, pair))


def _controlled(rounds: Rounds, pair: Pair) -> Controlled | None:
    if not rounds.control:
        return None
    ((by, control),) = rounds.control.items()
    surveys = {name: Statistics(load_processed(PROCESSED / name)) for name in (rounds.before, rounds.after)}
    arms = arms_of(surveys, by, control, place_of_study_setting("compare"))
    rows = differences_in_differences(surveys[rounds.before], surveys[rounds.after], arms, list(pair.changes))
    return Controlled(arms, {row.indicator: row for row in rows})
