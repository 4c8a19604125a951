"""Questions whose shares would only restate the rule by which the reader set rows aside."""

from awarenet.questionnaire.xlsform.names import CONSENT_HEADERS
from awarenet.reading.answers.columns import NO_CONSENT
from awarenet.reading.survey import Survey
from awarenet.text import header_key


def restating_questions(survey: Survey) -> set[str]:
    """Those who did not stay last night or did not consent have no row, so these questions would give 100% yes.

    A question under `keep` is not among them, because the denominator of its shares names the condition.
    """
    summary, found = survey.import_summary, set[str]()
    if survey.tally is not None:
        return found
    stayed = survey.asked.get("stayed")
    if stayed and not stayed.chose(survey.answers("stayed"), [stayed.choices.names.index("no")]).any():
        columns = {(each.file, each.header) for each in summary.columns if each.field == "stayed"}
        found |= {"stayed", *(each.field for each in summary.columns if (each.file, each.header) in columns)}
    if NO_CONSENT in summary.set_aside:
        consent = set(map(header_key, CONSENT_HEADERS))
        found |= {each.field for each in summary.columns if consent & set(map(header_key, _names_in(each.header)))}
    return found


def _names_in(header: str) -> list[str]:
    """Each text of a header, without the prefix of its group."""
    return [text.rpartition("/")[2] for text in header.split(" · ")]
