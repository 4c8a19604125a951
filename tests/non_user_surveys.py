"""Invented surveys in which non-users give a wrong answer more often than users."""

from random import Random

import pandas as pd

from support import folder_of, write_csv

_KNOWLEDGE = """
  cause: {wording: "What causes malaria?", kind: one, answers: [Mosquitoes, The sun, Don't know], right: [Mosquitoes]}
"""
_OF_PEOPLE = """
  stratum:
  cluster:
  weight:
  has_net:
  net_use:
  signs: {wording: "Which are signs?", kind: several, answers: [Fever, Chills, Rash, Other], right: [Fever, Chills]}
  smell: {wording: Nets smell bad., kind: scale, reverse: true, answers: &agreement
          [Strongly disagree, Disagree, Neutral, Agree, Strongly agree]}
  safe: {wording: Nets are safe., kind: scale, answers: *agreement}
  why_not: {wording: "Why do you not sleep under a net?", kind: one, answers: [Too hot, No mosquitoes, No net, Other]}
  why_bad: {wording: "Why is malaria bad?", kind: one, answers: [Cost, Pain]}
  would: {wording: "Would you try a new net?", kind: one, answers: ["Yes", "No"], ask_if: {net_use: [never]}}
"""


def invented_people(count=900, seed=1):
    """A weighted sample in 3 strata of 10 clusters. Those without a net nearly all have the wrong answer."""
    random, rows = Random(seed).random, []
    place = [random() for _ in range(30)]

    def pick(*choices):
        return choices[int(random() * len(choices))]

    for i in range(count):
        cluster, has_net = i % 30, random() < 0.7
        use = ("always" if random() < 0.4 + 0.4 * place[cluster] else pick("sometimes", "never")) if has_net else ""
        is_wrong = random() < {"always": 0.1, "": 0.7}.get(use, 0.35) + 0.3 * place[cluster]
        rows.append(
            {
                "stratum": cluster % 3,
                "cluster": cluster,
                "weight": round(0.5 + 2 * random(), 2),
                "has_net": "yes" if has_net else "no",
                "net_use": use,
                "cause": "" if random() < 0.05 else pick("The sun", "Don't know") if is_wrong else "Mosquitoes",
                "signs": pick("Fever", "Fever;Chills", "Fever;Chills;Rash", "Fever;Chills;Other", "Rash"),
                "smell": pick("Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"),
                "safe": pick("Disagree", "Agree"),
                "why_not": {"always": "", "": "No net"}.get(use, pick("Too hot", "Too hot", "No mosquitoes", "Other")),
                "why_bad": pick("Cost", "Pain"),
                "would": pick("Yes", "No") if use == "never" else "",
            }
        )
    return pd.DataFrame(rows)


def folder_of_people(path, table, settings=""):
    return folder_of(path, table, settings, f"questions:{_KNOWLEDGE}{_OF_PEOPLE}")


def invented_households(count=500, seed=2):
    """Returns the households, their members and their nets. One person answers `cause` for each household."""
    random, households, members, nets = Random(seed).random, [], [], []
    for household in range(count):
        size, owned, is_wrong = 1 + int(6 * random()), int(4 * random()), random() < 0.4
        weight = round(0.5 + 2 * random(), 2)
        households.append([household, household % 25, weight, owned, "The sun" if is_wrong else "Mosquitoes"])
        for person in range(size):
            uses = person < 2 * owned and random() < (0.6 if is_wrong else 0.9)
            members.append([household, 40 - 7 * person, "yes" if uses else "no", "Yes" if random() < 0.3 else "No"])
        for _ in range(owned):
            reason = ("Too hot" if random() < 0.6 else "Spare") if random() < 0.4 else ""
            nets.append([household, "no" if reason else "yes", reason])
    return (
        pd.DataFrame(households, columns=["household", "cluster", "weight", "nets", "cause"]),
        pd.DataFrame(members, columns=["household", "age", "net_use", "touch"]),
        pd.DataFrame(nets, columns=["household", "net_slept_under", "unused_reason"]),
    )


def folder_of_households(path, households, members, nets):
    for name, table in {"households": households, "members": members, "nets": nets}.items():
        write_csv(path / f"{name}.csv", table)
    fields = ["household", "cluster", "weight", "nets", "age", "net_use", "net_slept_under", "unused_reason"]
    touch = '  touch: {wording: "Does touch spread malaria?", kind: one, answers: ["Yes", "No"], right: ["No"]}\n'
    listed = "".join(f"  {name}:\n" for name in fields)
    (path / "questionnaire.yaml").write_text(f"questions:{_KNOWLEDGE}{touch}{listed}", encoding="utf-8")
    return path
