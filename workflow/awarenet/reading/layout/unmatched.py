"""Report the columns that were expected and not found, or found and not used."""

from collections.abc import Sequence

from awarenet.caveats import Caveat
from awarenet.errors import plural, some
from awarenet.questionnaire.building import FIELDS, default_questionnaire
from awarenet.questionnaire.choices import AGREEMENT
from awarenet.questionnaire.vocabulary import DESIGN
from awarenet.reading.issue_log import IssueLog
from awarenet.reading.layout.headers import HeaderIndex, HeaderReader
from awarenet.reading.layout.missing_columns import check_missing_questions, check_required_columns
from awarenet.reading.layout.recognising import BY_NUMBER_ALONE
from awarenet.reading.layout.sheet_layout import Layout
from awarenet.reading.layout.weight_columns import Likelihood, has_body_measures, usual_rank, weight_likelihood
from awarenet.reading.reader_config import ReaderConfig
from awarenet.reading.roles import IGNORE
from awarenet.settings import column_setting
from awarenet.text import key


def check_columns(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    check_required_columns(layouts, config)
    check_missing_questions(layouts, config, issue_log)
    for layout in layouts:
        _warn_of_uncertain_numbers(layout, issue_log)
        spare = layout.spare_columns()
        if not config.questionnaire.shipped:
            _warn_of_unlisted_fields(layout, spare, config, issue_log)
        elif not config.items:
            _report_unmatched_statements(layout, spare, config, issue_log)
        if not layout.parent:
            _warn_of_unused_design(layout, spare, config, issue_log)
    _warn_of_unused_weights(layouts, config, issue_log)
    if not any("net_use" in layout.matches.columns for layout in layouts):
        _warn_of_members_in_wide_format(layouts, issue_log)


def _warn_of_uncertain_numbers(layout: Layout, issue_log: IssueLog) -> None:
    """Report the columns that have a question's number but other wording, whether they were read or not."""
    matches, file = layout.matches, layout.sheet.name
    if matches.rejected:
        name, column = next(iter(matches.rejected.items()))
        issue_log.warn(
            f"{some(matches.rejected)} were not read, since the columns with their numbers seem to ask something else.",
            f'If they are the same questions, name them in survey.yaml, as in columns: {{{name}: "#{column + 1}"}}.',
            file,
            caveat=Caveat.LEFT_OUT,
        )
    if reworded := [name for name in matches.columns if matches.how[name] == BY_NUMBER_ALONE]:
        problem = f"{some(reworded)} were found by number, and are worded differently."
        hint = "Check in the table of columns that they ask the same."
        issue_log.warn(problem, hint, file, caveat=Caveat.MISREAD)


def _report_unmatched_statements(layout: Layout, spare: list[int], config: ReaderConfig, issue_log: IssueLog) -> None:
    headers = [layout.header(i)[:60] for i in spare if _holds_agreement(layout, i)]
    if not headers:
        return
    problem = f"{plural(len(headers), 'column')} of agreement matched none of our statements: {some(headers, 3)}."
    hint = "To score them, list every statement under likert: items in survey.yaml."
    if set(config.questionnaire.statements) <= layout.matches.columns.keys():
        issue_log.note(problem, hint, layout.sheet.name)
    else:
        issue_log.warn(problem, hint, layout.sheet.name)


def _warn_of_unused_design(layout: Layout, spare: list[int], config: ReaderConfig, issue_log: IssueLog) -> None:
    """Report a column that looks like a stratum or cluster. It is read only if the user names it."""
    without_group = {i: {key(text.rpartition("/")[2]) for text in layout.headers[i]} for i in spare}
    for name in ("stratum", "cluster"):
        usual = set(map(key, DESIGN[name]))
        seen = [i for i in spare if without_group[i] & usual]
        if seen and not _is_decided(name, layout, config):
            header = layout.short_header(seen[0])
            hint = f"If it is the sampling {name}, add to survey.yaml: {column_setting(name, header)}"
            issue_log.warn(f"the column '{header}' was seen and not used.", hint, layout.sheet.name, header)


def _warn_of_unused_weights(layouts: Sequence[Layout], config: ReaderConfig, issue_log: IssueLog) -> None:
    """Report the likely weights of each table. Members are looked at only if their households' table has none."""
    found = {layout.sheet: _likely_weights(layout) for layout in layouts}
    for layout in layouts:
        weights, parent = found[layout.sheet], layout.parent
        is_left_to_parent = parent and (found.get(parent.sheet) or _is_decided("weight", parent, config))
        if not weights or is_left_to_parent or _is_decided("weight", layout, config):
            continue
        best, *others = weights
        problem = f"the column '{best}' was seen and not used, so all shares and means are unweighted."
        if others:
            problem += f" Other columns that may be weights: {some(others, 4)}."
        hint = (
            f"If it is the sampling weight, add to survey.yaml: {column_setting('weight', best)}. "
            f"If the survey needs no weight, add: columns: {{weight: {IGNORE}}}"
        )
        caveat = Caveat.UNWEIGHTED if weights[best] is Likelihood.LIKELY else None
        issue_log.warn(problem, hint, layout.sheet.name, best, caveat)


def _likely_weights(layout: Layout) -> dict[str, Likelihood]:
    """The headers that may be those of sampling weights, with the most likely first."""
    spare, rows, beside_body_measures = (
        set(layout.spare_columns()),
        layout.first_rows,
        has_body_measures(layout.headers),
    )
    found = {}
    for i, texts in enumerate(layout.headers):
        if filled := [text for text in texts if text.strip()]:
            likelihood = weight_likelihood(filled, (row[i] for row in rows), beside_body_measures)
            # A question of the user's own may be called weight. One that is called hhweight is still a weight.
            if likelihood >= (Likelihood.POSSIBLE if i in spare else Likelihood.LIKELY):
                found[layout.short_header(i)] = likelihood
    return dict(sorted(found.items(), key=lambda each: (-each[1], usual_rank(each[0]))))


def _is_decided(name: str, layout: Layout, config: ReaderConfig) -> bool:
    return name in layout.matches.columns or config.named_for(layout.sheet).get(name) == [IGNORE]


def _warn_of_members_in_wide_format(layouts: Sequence[Layout], issue_log: IssueLog) -> None:
    for layout in layouts:
        if len(columns := HeaderIndex(layout.headers).numbered(["net_use"])) > 1:
            problem = f"{some(map(layout.header, columns), 3)} were not read, since each member needs a row."
            issue_log.warn(problem, "Export the repeat group in long format, as a table of its own.", layout.sheet.name)


def _warn_of_unlisted_fields(layout: Layout, spare: list[int], config: ReaderConfig, issue_log: IssueLog) -> None:
    """Report a column that looks like a built-in field, if the user's questionnaire does not list that field."""
    built_in = default_questionnaire().questions
    unlisted = [built_in[name] for name in FIELDS if name not in config.questionnaire.by_name]
    reader = HeaderReader([question for question in unlisted if question.is_found_loosely])
    for i in spare:
        if name := _field_of(layout.headers[i], reader):
            problem = f"the column '{layout.header(i)[:80]}' was not read, since the questionnaire does not list it."
            hint = f"If it is our field {name}, add '{name}: {{}}' to the questions."
            issue_log.warn(problem, hint, layout.sheet.name)


def _field_of(texts: Sequence[str], reader: HeaderReader) -> str | None:
    for header in map(reader.read, texts):
        if name := header.named or header.worded:
            return name
    return None


def _holds_agreement(layout: Layout, column: int) -> bool:
    labels = layout.sheet.labels.get(column, {})
    cells = [labels.get(row[column], row[column]) for row in layout.first_rows[:20] if row[column].strip()]
    return sum(len(cell) > 2 and key(cell) in AGREEMENT.by_word for cell in cells) > len(cells) / 2
