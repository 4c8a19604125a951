"""A draft as the text of `questionnaire.yaml`, with comments on what is left to decide."""

import json
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence

import yaml

from awarenet.drafting.entries import Draft, Entry
from awarenet.errors import some
from awarenet.questionnaire.choices import AGREEMENT, MISSING
from awarenet.questionnaire.questions import Kind
from awarenet.questionnaire.vocabulary import NO_ANSWER
from awarenet.text import key, spelling, tidy

_WIDTH = 118
_TO_DECIDE = """\
It works as it stands, and gives each question's shares or mean. These are for you to decide:
- Right answers. Add `right: [...]` to each question that tests knowledge.
- Scales. Where the answers have an order, write `kind: scale` and list them from the lowest. \
Add `reverse: true` if the lowest is the best.
- Scores, awareness and groups, at the end of this file.
- Nets. A question gives net use only under the name net_use, with no kind; so too has_net and test_result.
- Households. So too a household's counts of members, nets and sleepers, and whether a member stayed or is pregnant.
- The design. Weights, strata and clusters count only once they are listed, as in `cluster: {header: village}`."""
_ENDING = """\
# scores:                     # each is the mean of its questions, which need right answers or are scales
#   knowledge: [QUESTION, QUESTION]
# awareness: [knowledge]      # the scores whose questions make M
# groups: [QUESTION]          # results are also given for each answer to these"""


def render(draft: Draft) -> str:
    lines = [*_comment(f"Drafted by awarenet from {some(draft.sources, 6)}.")]
    lines += [line for paragraph in _TO_DECIDE.splitlines() for line in _comment(paragraph)]
    lines += [f"title: {_scalar(draft.title)}"] * bool(draft.title)
    lines += ["questions:", *(line for entry in draft.entries for line in _entry(entry))]
    for part, header in draft.design:
        lines += [
            f"  # If this is the sampling {part}, take the # off the next line. If it is a question, add a kind too.",
            f"  # {part}: {{header: {_scalar(header)}}}",
        ]
    lines += ["", _ENDING]
    if draft.left_out:
        lines += ["", "# Left out, so that no answer in them is copied from data/raw/:"]
        lines += [
            line for reason, headers in draft.left_out.items() for line in _comment(f"- {reason}: {some(headers, 200)}")
        ]
    return "\n".join(lines) + "\n"


def _comment(text: str, indent: str = "") -> list[str]:
    text = "".join(filter(str.isprintable, tidy(text)))
    hanging = "  " * text.startswith("- ")
    return textwrap.wrap(text, _WIDTH, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# {hanging}")


def _scalar(text: str) -> str:
    """Bare where any YAML reader would take it for this very text or number."""
    if re.fullmatch(r"-?[1-9]\d{0,8}|0", text):
        return text
    is_plain = re.fullmatch(r"[^\W\d][\w '’()./+-]*", text) and yaml.safe_load(text) == text
    quoted = json.dumps(text, ensure_ascii=False)
    return text if is_plain else "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in quoted)


def _flow(items: Sequence[str]) -> str:
    return f"[{', '.join(map(_scalar, items))}]"


def _answers(answers: Mapping[str, str]) -> Iterator[str]:
    is_list = all(cell == label for cell, label in answers.items())
    items = [_scalar(cell) if is_list else f"{_scalar(cell)}: {_scalar(label)}" for cell, label in answers.items()]
    one_line = "    answers: " + ("[{}]" if is_list else "{{{}}}").format(", ".join(items))
    if len(one_line) <= _WIDTH:
        yield one_line
    else:
        yield "    answers:"
        yield from (f"      {'- ' * is_list}{item}" for item in items)


def _entry(entry: Entry) -> Iterator[str]:
    lines = []
    if entry.header and entry.header != entry.name:
        lines.append(f"    header: {_scalar(entry.header)}")
    if entry.wording not in ("", entry.header, entry.name):
        lines.append(f"    wording: {_scalar(entry.wording)}")
    lines += [f"    kind: {entry.kind}"] * bool(entry.kind)
    lines += _answers(entry.answers) if entry.answers else []
    lines += [f"    unlisted: {_scalar(entry.unlisted)}"] * bool(entry.unlisted)
    for name, rules in (("ask_if", entry.ask_if), ("skip_if", entry.skip_if)):
        written = ", ".join(
            f"{_scalar(filter_question)}: {_flow(answers)}" for filter_question, answers in (rules or {}).items()
        )
        lines += [f"    {name}: {{{written}}}"] * bool(
            rules or (name == "skip_if" and rules is not None and not entry.kind)
        )
    yield f"  {_scalar(entry.name)}:" + " {}" * (not lines)
    yield from lines
    for remark in [*entry.remarks, *_suggestions(entry)]:
        yield from _comment(remark, "    ")


def _suggestions(entry: Entry) -> Iterator[str]:
    labels = list(dict.fromkeys(label for label in entry.answers.values() if label != MISSING))
    ordered = [label for label in labels if key(label) not in NO_ANSWER]
    if entry.kind is not Kind.ONE:
        return
    if len(ordered) > 2 and all(key(label) in AGREEMENT.by_word and len(label) > 1 for label in ordered):
        yield f"A scale? From the lowest: {_flow(sorted(ordered, key=lambda label: AGREEMENT.by_word[key(label)]))}"
    elif bracketed := re.search(r"\(([^()]+)\)\W*$", entry.wording):
        named = [label for label in labels if spelling(label) == spelling(bracketed[1])]
        yield from (
            f"Its header ends in an answer. If that is the right one, add right: {_flow([each])}" for each in named
        )
