"""The brief: one page for a programme officer, with no symbol and no file name.

What the survey cannot support is left out.
"""

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field
from statistics import NormalDist
from typing import Any

from awarenet.caveats import Caveat
from awarenet.errors import plural
from awarenet.report.numbers import fixed, known, percent, span, style_of
from awarenet.report.questions import questions_of
from awarenet.report.results import Folder
from awarenet.report.sentences import listed

Row = Mapping[str, Any]
MOST_WORDS = 350
_WORDS_OF_THE_FRAME = 62  # headings, the table's head, the figure's text and the link, which the template holds
_INVENTED = "These data are invented, and describe no real place."
_MOSTLY_RIGHT = 0.8
_FEW_CHILDREN = 50
_WIDE = 0.1  # half the width of an interval that a larger survey should narrow
_CLEAR_MAJORITY = 0.8


@dataclass(frozen=True)
class Choice:
    label: str
    use: str
    fewer_cases: str
    range: str
    cost: str
    averted: str


@dataclass
class Brief:
    title: str
    invented: str = ""
    standing: list[str] = field(default_factory=list)
    prevented: str = ""
    choices: list[Choice] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    focus: list[str] = field(default_factory=list)
    trust: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    measure_next: str = ""

    @property
    def words(self) -> int:
        def count(part: Any) -> int:
            return len(part.split()) if isinstance(part, str) else sum(map(count, part))

        return _WORDS_OF_THE_FRAME + count(astuple(self))


def brief_of(survey: Folder, reading: Row, title: str, invented: bool) -> Brief:
    indicators, options, statistics = survey.keyed("indicators"), survey.data("options"), survey.data("statistics")
    nets = {name: row for name, row in indicators.items() if row["topic"] == "nets"}
    raised = {*reading.get("doubts", ()), *statistics["doubts"]}
    brief = Brief(_shortened(title, 110), _INVENTED * invented)
    brief.standing = _standing(statistics, reading, nets, indicators)
    if "use" in options and options["why_not"]:
        brief.advice = ["So many children are infected that the model cannot say what more nets would do."]
    elif "use" in options:
        _add_options(brief, options, survey.keyed("options"))
    brief.focus = [*_left_out(survey, nets), *_wrong_answers(survey), *_wrong_beliefs(survey, reading)]
    brief.trust = _trust(nets, options)
    brief.doubts = [caveat.value for caveat in Caveat if caveat.name in raised]
    brief.measure_next = _measure_next(nets, options)
    while brief.words > MOST_WORDS and (brief.focus or brief.standing[1:]):
        (brief.focus or brief.standing).pop()
    return brief


def unit_of(reading: Row) -> str:
    """What a row of the survey is."""
    counts = {"members", "nets", "sleepers"} & set(reading["fields"])
    return "household" if counts and not reading["of_members"] and "net_use" not in reading["fields"] else "person"


def _standing(statistics: Row, reading: Row, nets: Mapping[str, Row], indicators: Mapping[str, Row]) -> list[str]:
    surveyed, facts = plural(statistics["design"]["respondents"], unit_of(reading)), []
    if "access" in nets:
        facts.append(f"{percent(nets['access']['estimate'])} of people have access to a net")
    elif owning := nets.get("ownership") or nets.get("household_ownership"):
        facts.append(f"{percent(owning['estimate'])} have a net")
    if "b" in nets:
        halves = ", counting “sometimes” as half" if nets.get("sometimes", {}).get("estimate") else ""
        facts.append(f"{percent(nets['b']['estimate'])} sleep under {'one' if facts else 'a net'}{halves}")
    said = [f"Among the {surveyed} surveyed, {listed(facts)}." if facts else f"The survey reached {surveyed}."]
    if tested := nets.get("child_prevalence") or nets.get("prevalence"):
        who = "children under five" if "child_prevalence" in nets else "people"
        said.append(f"Of the {who} tested, {percent(tested['estimate'])} had malaria.")
    scores = [row for name, row in indicators.items() if row["topic"] == "score" and name not in ("M", "M_reversed")]
    if scores and not reading["shipped"]:
        means = [f"{style_of(row['unit'])(row['estimate'])} for {_spoken(row['indicator'])}" for row in scores[:3]]
        said.append(f"The average score is {listed(means)}.")
    elif "M" in indicators:
        said.append(f"Awareness scores {fixed(indicators['M']['estimate'], 1)} on a scale of 1 to 5.")
    return said


def _spoken(name: str, width: int = 30) -> str:
    return _shortened(name.replace("_", " "), width)


def _shortened(text: str, width: int) -> str:
    return "".join(textwrap.wrap(text, width, max_lines=1, placeholder="…"))


def _add_options(brief: Brief, about: Row, options: Mapping[str, Row]) -> None:
    without = options["no_nets"]
    if not known(without["cases_change"]):
        return
    if not without["no_room"]:
        share, lower, upper = (1 - 1 / (1 + without[f"cases_change{end}"]) for end in ("", "_lower", "_upper"))
        brief.prevented = (
            f"Today's nets prevent about {percent(share)} of the malaria cases that there would be without them "
            f"({span(lower, upper, percent)})."
        )
    brief.choices = [_choice(options[name]) for name in ("more_nets", "awareness", "both")]
    nets, campaign, share = options["more_nets"], options["awareness"], about["nets_buy_more"]
    if nets["no_room"]:
        brief.advice.append(f"{nets['no_room']} So more nets would add nothing.")
    if campaign["no_room"]:
        brief.advice.append(f"{campaign['no_room']} So a campaign alone would add nothing.")
    if len(brief.advice) == 1:
        brief.advice.append("A campaign is the better buy." if nets["no_room"] else "More nets are the better buy.")
    elif share is not None:
        brief.advice.append(_better_buy(share))


def _choice(option: Row) -> Choice:
    change, lower, upper = (-option[f"cases_change{end}"] + 0.0 for end in ("", "_upper", "_lower"))
    averted = option["cases_averted_per_1000"]
    return Choice(
        label=option["label"],
        use=percent(option["use"]),
        fewer_cases="none" if option["no_room"] else percent(change),
        range="" if option["no_room"] else span(lower, upper, percent),
        cost=f"${fixed(round(option['cost_per_1000'], -1), 0)}",
        averted=fixed(averted, 0) if known(averted) else "",
    )


def _better_buy(share_for_nets: float) -> str:
    verdict, share = "Neither is clearly the better buy: nets prevent", share_for_nets
    if share_for_nets >= _CLEAR_MAJORITY:
        verdict = "More nets are the better buy: they prevent"
    elif share_for_nets <= 1 - _CLEAR_MAJORITY:
        verdict, share = "A campaign is the better buy: it prevents", 1 - share_for_nets
    return f"{verdict} more cases per dollar in {percent(share)} of the model's runs."


def _left_out(survey: Folder, nets: Mapping[str, Row]) -> list[str]:
    """The group that uses nets least, among those below everyone by more than chance gives to the lowest of so many."""
    groups = [row for row in survey.rows("subgroups") if row["indicator"] == "b" and known(row["se"])]
    if "b" not in nets or not groups:
        return []
    overall, limit = nets["b"]["estimate"], NormalDist().inv_cdf(1 - 0.05 / len(groups))
    below = [
        row
        for row in groups
        if row["upper"] < overall and overall - row["estimate"] > limit * row["se"] and "cluster" not in row["flag"]
    ]
    if not below:
        return []
    lowest = min(below, key=lambda row: row["estimate"])
    by, group = _spoken(lowest["by"]), _spoken(lowest["group"])
    return [f"Net use is lowest, at {percent(lowest['estimate'])}, in the group “{group}” ({by})."]


def _wrong_answers(survey: Folder) -> list[str]:
    scored = [
        (question.mean.estimate, _spoken(question.wording, 90), question.kind)
        for question in questions_of(survey)
        if question.mean and question.mean.estimate is not None and any(answer.right for answer in question.answers)
    ]
    return [
        f"On “{wording}”, people gave only {percent(score)} of the right answers."
        if kind == "several"
        else f"On “{wording}”, {percent(1 - score)} did not give the right answer."
        for score, wording, kind in sorted(scored)[:2]
        if score < _MOSTLY_RIGHT
    ]


def _wrong_beliefs(survey: Folder, reading: Row) -> list[str]:
    """In a shipped questionnaire, a statement that is also scored in reverse is known to be false."""
    entries = reading["questionnaire"].get("questions", {}) if reading["shipped"] else {}
    said = []
    for row in survey.rows("items"):
        if entries.get(row["item"], {}).get("compare_reversed") and known(row["agree"]):
            agreeing = row["agree"] + row["strongly_agree"]
            if agreeing > 1 - _MOSTLY_RIGHT:
                said.append(f"{percent(agreeing)} wrongly agree that “{row['wording'].rstrip('.')}”.")
    return said


def _trust(nets: Mapping[str, Row], options: Row) -> list[str]:
    said = ["Answers are self-reported."]
    if "b" in nets:
        likely = span(nets["b"]["lower"], nets["b"]["upper"], percent)
        said = [f"Net use is probably {likely}, but people tend to overstate it."]
    if options["why_not"]:
        return said
    prevalence = options["child_prevalence"]
    if prevalence["source"] == "assumed":
        said.append("Malaria in children is not known here, so the ranges span 10% to 60% infected.")
    elif prevalence["by_microscopy"] < options["prevalence_used"]:
        said.append("Almost no child had malaria, which is below the model's range.")
    if options["access_source"] == "assumed":
        said.append("Access to nets was assumed, and so was the room for each option.")
    elif options["access_source"] == "ownership":
        said.append("Owning a net stands in for access, which flatters a campaign.")
    return said


def _measure_next(nets: Mapping[str, Row], options: Row) -> str:
    if "b" not in nets:
        return "who slept under a net last night."
    prevalence = options["child_prevalence"]
    if options["access_source"] == "assumed":
        return "the nets and the people in each household."
    if prevalence["source"] == "assumed" or (prevalence["children"] or _FEW_CHILDREN) < _FEW_CHILDREN:
        return "malaria in children under five."
    if nets["b"]["upper"] - nets["b"]["lower"] > 2 * _WIDE:
        return "net use, in a larger survey."
    if options["access_source"] == "ownership":
        return "the nets and the people in each household."
    return "whether local mosquitoes survive the nets' insecticide."


def headline(rows: Sequence[Row], respondents: str) -> str:
    """A survey's result in a few words, for the end of a run."""
    names = {"b": "net use", "access": "access", "M": "awareness", "prevalence": "prevalence"}
    ours = {row["indicator"]: row for row in rows if row["topic"] in ("nets", "score")}
    found = [
        f"{label} {style_of(ours[name]['unit'])(ours[name]['estimate'])}"
        for name, label in names.items()
        if name in ours
    ]
    return ", ".join([respondents, *found])
