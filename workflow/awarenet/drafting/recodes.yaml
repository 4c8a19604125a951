# The standard variables of the women's (IR) and children's (KR) recodes of a Demographic and Health Survey or a Malaria
# Indicator Survey. The names and codes are the DHS Program's. A file's own labels take priority over these codes.

# A recode has at least three of the `marks`. Other surveys also number their columns v001, v002 and so on, so it must
# also have one of the `sure_marks`, or a weight in v005.
marks: [caseid, v000, v001, v002, v005, v008, v012, v021, v022, v024, v025, v106, v190, v459, ml101, ml0, b5, b8, b19]
sure_marks: [ml101, ml0]
never_with: [mv005, hvidx]  # The rows are then couples or household members.
# The rows are children if the file has one of these. A women's recode numbers them, as in ml0_1 and b5_01.
of_a_child: [ml0, b4, b5, b8, b19, bidx, midx, hidx, hw1]

# Each lists its options, with the best first. An option may be made of several columns.
design:
  weight: [[v005]]
  cluster: [[v021], [v001]]
  stratum: [[v022], [v024, v025]]
survey: v000
region: v024
ever_married_sample: v020
alive: b5
dates: {interview: v008, birth: b3}  # in months since 1900

women:
  net_use: ml101
  years: v012
  usual_ages: [15, 49]
children:
  net_use: ml0
  years: b8
  months: [b19, hw1]
  sex: b4

groups:
  residence: {header: v025, wording: Residence, answers: {1: urban, 2: rural}}
  wealth:
    header: v190
    wording: Wealth quintile
    answers: {1: poorest, 2: poorer, 3: middle, 4: richer, 5: richest}
  education:
    header: v106
    wording: Education
    of_a_child: Mother's education
    answers: {0: no education, 1: primary, 2: secondary, 3: higher}
questions:
  any_net_in_household:
    header: v459
    wording: The household has a mosquito net of any kind, treated or not
    answers: {0: "no", 1: "yes"}
sexes: {1: male, 2: female}
missing_code: 9

net_use:
  wording: Slept under a treated net last night
  codes: {0: never, 1: always, 2: always, 3: never, 9: missing}
  # A label has the meaning of the first pattern that its words match.
  labels:
    '\b(both|deux)\b': always
    'untreated|\b(not|non) (treated|itn|impregnee?s?|traitee?s?)\b': never
    '^(\d )?(no|did not|none|pas|aucune)\b.*(net|moustiquaire)|^(\d )?none$': never
    '\b(treated|itns?|llins?|mii|milda|impregnee?s?|traitee?s?)\b': always

# A recode has thousands of columns. Of the standard ones, only those in `drafted` and those whose label matches
# `subjects` become questions. A country's own variables, such as s504a, are all drafted.
standard: '(v|b|m|h|hw|d|g|mm|ml|hv|hml)\d+[a-z]{0,2}|caseid|hhid|bord|\w*idx\w*|awfact\w+|vcal|vcol'
drafted: 'ml\d+[a-z]{0,2}|v013|v130|v131|v155|v157|v158|v159|v171a|v213|v460|v461|h22|h47|m49a'
subjects: 'malaria|mosquito|\b(bed)?nets?\b|fever'
repeat: '(.*\d[a-z]{0,2}|[a-z]*idx[a-z]*|bord|vcal|vcol)[_$.]\d{1,2}'
