"""A tally sheet: counts of each answer, from teams whose forms are on paper."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from awarenet.arrays import Array
from awarenet.errors import InputError, suggest
from awarenet.questionnaire.questions import BLANK, LIKERT, QUESTIONS, SCALES, UNREADABLE
from awarenet.reading.answers.cells import Column, read_column
from awarenet.reading.files.sheet import Sheet
from awarenet.reading.findings import BARE_LIKERT, Findings
from awarenet.reading.instructions import Plan
from awarenet.reading.layout.headers import read_header
from awarenet.text import key, number

Counts = dict[str, Counter[int]]
_HEADERS = (
    ("question",),
    ("answer", "reponse", "resposta"),
    ("count", "frequency", "n", "nombre", "contagem"),
)
_EXTRA = {"likert": LIKERT, "stopped": SCALES["yes_no"]}
_MOST_RESPONDENTS = 5_000_000


def tally_header(sheet: Sheet) -> tuple[int, list[int]] | None:
    for position, row in enumerate(sheet.top):
        cells = [key(cell) for cell in row[:30]]
        if "question" in cells:
            columns = [next((i for i, cell in enumerate(cells) if cell in names), -1) for names in _HEADERS]
            if -1 not in columns:
                return position, columns
    return None


def read_tallies(sheets: Sequence[Sheet], plan: Plan, findings: Findings) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The pooled counts, and stand-in respondents whose net answers add up to them."""
    lines, people = [], []
    seen: list[tuple[int, Counts]] = []
    for sheet in sheets:
        total, counts = _counts(sheet, plan, findings)
        if (total, counts) in seen:
            findings.skip(sheet.name, "the same counts as another tally")
            continue
        seen.append((total, counts))
        people.append(pd.DataFrame(_stand_ins(sheet.name, total, counts, len(plan.items))).assign(file=sheet.name))
        lines.append((sheet.name, "respondents", "", total))
        for name, by_answer in counts.items():
            scale = _EXTRA.get(name) or plan.questions[name].scale
            lines += [(sheet.name, name, scale.names[a] if a >= 0 else "", n) for a, n in sorted(by_answer.items())]
    return pd.DataFrame(lines, columns=["file", "question", "answer", "count"]), pd.concat(people, ignore_index=True)


def _counts(sheet: Sheet, plan: Plan, findings: Findings) -> tuple[int, Counts]:
    position, columns = tally_header(sheet) or (0, [])
    own = plan.settings.for_file(sheet.file, sheet.name)
    total, name = None, ""
    counts: Counts = {}
    for row, question, answer, count in sheet.load(columns)[columns].iloc[position + 1 :].itertuples():
        place, value = f"{sheet.name}, row {row}", number(count)
        if not (answer + count).strip() or "total" in (key(question), key(answer)):
            name = _question(place, question, plan) if question.strip() and key(question) != "total" else name
            continue
        if value is None or value < 0 or not value.is_integer() or _is_grouped(count):
            raise InputError(place, f"the count '{count}' is not a whole number.", "Write digits only, as in 1234.")
        name = _question(place, question, plan) if question.strip() or not name else name
        if name == "respondents":
            total = int(value)
            continue
        scale = _EXTRA.get(name) or plan.questions[name].scale
        given = plan.given(own, plan.items[0] if name == "likert" else name) if name != "stopped" else {}
        reading = read_column(Column(scale, [answer], given=given))
        meaning = reading.meanings[0]
        if meaning == UNREADABLE or (reading.assumed[0] and scale is not LIKERT):
            raise InputError(place, f"'{answer}' is no answer to {name}.", f"Use one of: {', '.join(scale.labels)}.")
        if reading.assumed[0]:
            findings.note(*BARE_LIKERT)
        if meaning >= 0 and meaning in counts.get(name, {}):
            raise InputError(place, f"'{answer}' is counted twice for {name}.", "Add the two counts into one row.")
        counts.setdefault(name, Counter())[max(meaning, BLANK)] += int(value)
    if not total or total > _MOST_RESPONDENTS:
        cause = f"the number of respondents is missing, zero or above {_MOST_RESPONDENTS:,}."
        raise InputError(sheet.name, cause, "Give it in a row such as: respondents,,357")
    return total, counts


def _is_grouped(count: str) -> bool:
    """1,000 and 1.000 would otherwise be read as one."""
    return count.strip()[-4:] in (",000", ".000")


def _question(place: str, text: str, plan: Plan) -> str:
    header = read_header(text)
    known = {key(name): name for name in ["respondents", *_EXTRA, *plan.questions]}
    known |= {key(question.wording): name for name, question in plan.questions.items()}
    known["totalrespondents"] = known["n"] = "respondents"
    numbered = next((name for name, q in plan.questions.items() if q.number and q.number == header.number), None)
    name = known.get(key(text)) or header.worded or header.named or (None if header.other_words else numbered)
    if name not in known.values():
        raise InputError(place, f"'{text}' is not a question.", suggest(text, dict.fromkeys(known.values())))
    return str(name)


def _stand_ins(file: str, total: int, counts: Counts, items: int) -> dict[str, Array]:
    def check(name: str, asked: int, who: str) -> None:
        if (found := sum(counts[name].values())) > asked:
            cause = f"the counts of {name} add up to {found:,}, but there are only {asked:,} {who}."
            raise InputError(file, cause, "Count the forms again.")

    def deal(name: str, asked: Array, who: str) -> Array:
        """Spread each answer evenly over those asked, since the counts do not say who gave it."""
        answers, places = np.full(total, BLANK, np.int8), np.flatnonzero(asked)
        if name not in counts:
            return answers
        check(name, len(places), who)
        dealt = Counter(counts[name])
        unlisted = set(range(len((_EXTRA.get(name) or QUESTIONS[name].scale).names))) - dealt.keys()
        dealt[unlisted.pop() if len(unlisted) == 1 else BLANK] += len(places) - sum(dealt.values())
        order = np.concatenate([(np.arange(count) + 0.5) / max(count, 1) for count in dealt.values()])
        answers[places] = np.repeat(list(dealt), list(dealt.values()))[np.argsort(order, kind="stable")]
        return answers

    for name in counts:
        if name == "likert" or name not in {*QUESTIONS, "stopped"} or (name in QUESTIONS and QUESTIONS[name].is_item):
            check(name, total * (items if name == "likert" else 1), "answers to give")
    if "likert" in counts and any(name.startswith(("q", "item")) for name in counts):
        raise InputError(file, "Likert answers are counted both pooled and by statement.", "Keep one of the two.")
    everyone = np.ones(total, bool)
    has_net = deal("has_net", everyone, "respondents")
    owners = has_net == 0 if "has_net" in counts else everyone
    use, others = counts.get("net_use", Counter()), int((has_net == 1).sum())
    if sum(use.values()) == owners.sum() + others and use[2] >= others > 0:
        use[2] -= others  # those without a net were counted under "never"
    net_use = deal("net_use", owners, "owners of a net")
    users = np.isin(net_use, [0, 1]) if "net_use" in counts else owners
    non_users = (has_net == 1) | (net_use == 2)
    had_net = deal("stopped", non_users, "people who use no net") if "net_use" in counts else np.full(total, BLANK)
    stopped = had_net == 0 if (had_net >= 0).any() else ~users | ("net_use" not in counts)
    return {
        "has_net": has_net,
        "net_use": net_use,
        "started": deal("started", users, "people who use a net"),
        "had_net": had_net.astype(np.int8),
        "stop_reason": deal("stop_reason", stopped, "people who stopped"),
        "test_result": deal("test_result", everyone, "respondents"),
    }
