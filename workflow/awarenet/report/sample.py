"""Who was surveyed, and when."""

from collections.abc import Sequence
from datetime import date

from awarenet.errors import plural
from awarenet.report.questions import Answered
from awarenet.results.import_summary import ImportSummary
from awarenet.results.provenance import ReportInputs
from awarenet.results.statistics import RecordDates

_MOST_GROUPS_LISTED = 15
_MONTHS = "January February March April May June July August September October November December"


def characteristics(questions: Sequence[Answered]) -> list[Answered]:
    """The rows of Table 1. Sex and age come first, as in most papers, and a long list of places is left out."""
    groups = [each for each in questions if each.is_group and len(each.given) <= _MOST_GROUPS_LISTED]
    return sorted(groups, key=lambda each: ({"sex": 0, "age": 1}.get(each.name, 2), each.spread is None))


def long_lists(questions: Sequence[Answered]) -> list[str]:
    long = [each for each in questions if each.is_group and len(each.given) > _MOST_GROUPS_LISTED]
    return [f"“{each.wording}” has {len(each.given)} groups, which the workbook lists." for each in long]


def fieldwork(dates: RecordDates | None, inputs: ReportInputs) -> str | None:
    if given := inputs.settings.get("fieldwork"):
        return f"The dates of fieldwork were {str(given).rstrip('.')}."
    if dates is None:
        return None
    when = f"on {_day(dates.first)}" if dates.first == dates.last else f"from {_day(dates.first)} to {_day(dates.last)}"
    exception = f", apart from {plural(dates.far_off, 'record')} dated far from the rest" if dates.far_off else ""
    return f"By the dates of the records, fieldwork took place {when}{exception}."


def _day(day: date) -> str:
    """In English, whatever the computer's language."""
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}"


def has_missing(reading: ImportSummary, question: str) -> bool:
    """Whether anyone who should have answered this question did not."""
    return any(each.blank or each.declined or each.unreadable for each in reading.answers if each.question == question)
