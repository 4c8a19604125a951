"""The invented survey of `reference/two-rounds.csv`, as a folder for each round."""

import json

import pandas as pd

from support import ROOT, folder_of

ROWS = pd.read_csv(ROOT / "tests/reference/two-rounds.csv", dtype=str)
FROM_R = json.loads((ROOT / "tests/reference/two-rounds.json").read_text())
SETTINGS = "invented: true\ncolumns: {stratum: stratum, cluster: cluster, weight: weight}\n"
QUESTIONNAIRE = """
questions:
  arm: {kind: one, wording: Study arm, answers: [campaign, none]}
  sex: {}
  age: {}
  date: {}
  has_net: {wording: "Do you have a net?"}
  net_use: {wording: "Did you sleep under a net last night?"}
  test_result: {}
  cause: {kind: one, wording: "What causes malaria?", answers: [Mosquitoes, The sun], right: Mosquitoes}
  biting: {kind: one, wording: "When do they bite?", answers: [At night, By day], right: At night}
scores:
  knowledge: [cause, biting]
bands:
  knowledge: {poor: 0, good: 75%}
groups: [arm]
"""


def folder_of_round(path, name, settings="", rows=ROWS):
    return folder_of(path, rows[rows["round"] == name].drop(columns="round"), SETTINGS + settings, QUESTIONNAIRE)
