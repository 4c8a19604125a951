"""Render a draft as the text of `questionnaire.yaml`, with comments on what is left to decide."""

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
This draft can be used as it is, and gives each question's percentages or mean. You still need to decide:
- Right answers. Add `right: [...]` to each question that tests knowledge.
- Scales. Where the answers have an order, write `kind: scale` and list them from the lowest. \
Add `reverse: true` if the lowest is the best.
- Scores, awareness and groups. See the end of this file.
- Nets. A question gives net use only if it is named net_use and has no kind. The same goes for has_net and test_result.
- Households. The same goes for a household's counts of members, nets and sleepers, \
and for whether a member stayed or is pregnant.
- The design. Weights, strata and clusters are used only if they are listed, as in `cluster: {header: village}`."""
_ENDING = """\
# scores:                     # each is the mean of its questions, which must have right answers or be scales
#   knowledge: [QUESTION, QUESTION]
# awareness: [knowledge]      # the scores whose questions make up awareness (M)"""
_GROUPS = "# groups: [QUESTION]          # results are also given for each answer to these questions"
_DECIDED_FOR_A_RECODE = ("- Nets.", "- Households.", "- The design.")


def render(draft: Draft) -> str:
    lines = _comment(f"Drafted by awarenet from {some(draft.sources, 6)}.")
    for paragraph in [*draft.notes, *_TO_DECIDE.splitlines()]:
        if not (draft.target_population and paragraph.startswith(_DECIDED_FOR_A_RECODE)):
            lines += _comment(paragraph)
    if draft.title:
        lines.append(f"title: {_scalar(draft.title)}")
    if draft.target_population:
        lines.append(f"target_population: {_scalar(draft.target_population)}")
    lines.append("questions:")
    for entry in draft.entries:
        lines += _entry(entry)
    for name, header in draft.design:
        until_then = " Until then, all shares and means are unweighted." if name == "weight" else ""
        advice = f"If this is the sampling {name}, uncomment the next line.{until_then}"
        lines += _comment(f"{advice} If it is a question, also give it a kind.", "  ")
        lines.append(f"  # {design_line(name, header)}")
    lines += ["", _ENDING, f"groups: {_flow_list(draft.groups)}" if draft.groups else _GROUPS]
    if draft.left_out:
        lines += ["", "# These columns are left out, so their values are not copied from data/raw/:"]
        for reason, headers in draft.left_out.items():
            lines += _comment(f"- {reason}: {some(headers, 200)}")
    return "\n".join(lines) + "\n"


def design_line(name: str, header: str) -> str:
    return f"{name}: {{header: {_scalar(header)}}}"


def _comment(text: str, indent: str = "") -> list[str]:
    text = "".join(filter(str.isprintable, tidy(text)))
    hanging = "  " if text.startswith("- ") else ""
    return textwrap.wrap(text, _WIDTH, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# {hanging}")


def _scalar(text: str) -> str:
    """Quote the text, unless every YAML reader would read it unquoted as the same text or number."""
    if re.fullmatch(r"-?[1-9]\d{0,8}|0", text):
        return text
    if re.fullmatch(r"[^\W\d][\w '’()./+-]*", text) and yaml.safe_load(text) == text:
        return text
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in quoted)


def _flow_list(items: Sequence[str]) -> str:
    return f"[{', '.join(map(_scalar, items))}]"


def _entry(entry: Entry) -> list[str]:
    body = list(_entry_body(entry))
    lines = [f"  {_scalar(entry.name)}:", *body] if body else [f"  {_scalar(entry.name)}: {{}}"]
    for remark in [*entry.remarks, *_suggestions(entry)]:
        lines += _comment(remark, "    ")
    return lines


def _entry_body(entry: Entry) -> Iterator[str]:
    if entry.more_headers:
        yield f"    header: {_flow_list([entry.header, *entry.more_headers])}"
    elif entry.header and entry.header != entry.name:
        yield f"    header: {_scalar(entry.header)}"
    if entry.wording not in ("", entry.header, entry.name):
        yield f"    wording: {_scalar(entry.wording)}"
    if entry.kind:
        yield f"    kind: {entry.kind}"
    if entry.answers:
        yield from _answers(entry.answers)
    if entry.unlisted:
        yield f"    unlisted: {_scalar(entry.unlisted)}"
    if entry.among:
        ranges = (f"{_scalar(header)}: [{low:g}, {high:g}]" for header, (low, high) in entry.among.items())
        yield f"    among: {{{', '.join(ranges)}}}"
    if entry.among and entry.among_label:
        yield f"    among_label: {_scalar(entry.among_label)}"
    if entry.ask_if:
        yield f"    ask_if: {_skip_rules(entry.ask_if)}"
    if entry.skip_if:
        yield f"    skip_if: {_skip_rules(entry.skip_if)}"
    elif entry.skip_if is not None and not entry.kind:
        yield "    skip_if: {}"  # turns off the built-in field's default skip logic


def _answers(answers: Mapping[str, str]) -> list[str]:
    """Write a list if each value is its own label, and otherwise a mapping. Use one line if it fits."""
    if all(cell == label for cell, label in answers.items()):
        flow = _flow_list(list(answers))
        block = [f"- {_scalar(cell)}" for cell in answers]
    else:
        block = [f"{_scalar(cell)}: {_scalar(label)}" for cell, label in answers.items()]
        flow = "{" + ", ".join(block) + "}"
    one_line = f"    answers: {flow}"
    if len(one_line) <= _WIDTH:
        return [one_line]
    return ["    answers:", *(f"      {item}" for item in block)]


def _skip_rules(rules: Mapping[str, Sequence[str]]) -> str:
    items = [f"{_scalar(filter_question)}: {_flow_list(answers)}" for filter_question, answers in rules.items()]
    return "{" + ", ".join(items) + "}"


def _suggestions(entry: Entry) -> Iterator[str]:
    """Suggest a scale for answers of agreement, or a right answer where the wording ends with one in brackets."""
    if entry.kind is not Kind.ONE:
        return
    labels = list(dict.fromkeys(label for label in entry.answers.values() if label != MISSING))
    if points := _agreement_scale(labels):
        yield f"A scale? If so, its order from the lowest is {_flow_list(points)}"
    elif bracketed := re.search(r"\(([^()]+)\)\W*$", entry.wording):
        for label in labels:
            if spelling(label) == spelling(bracketed[1]):
                yield f"Its header ends in an answer. If that is the right one, add right: {_flow_list([label])}"


def _agreement_scale(labels: Sequence[str]) -> list[str] | None:
    """Return the labels from the lowest to the highest if they are three or more levels of agreement."""
    points = [label for label in labels if key(label) not in NO_ANSWER]
    if len(points) > 2 and all(key(label) in AGREEMENT.by_word and len(label) > 1 for label in points):
        return sorted(points, key=lambda label: AGREEMENT.by_word[key(label)])
    return None
