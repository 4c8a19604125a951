# The household (HR) and household member (PR) recodes of a Demographic and Health Survey or a Malaria Indicator Survey.
# The variables and the definitions are the DHS Program's.
title: Household survey of nets and malaria
recognised_by: [hv005, hv021, hml12|hml10_1|hml10_01]
questions:
  household: {header: [hv001, hv002]}
  weight: {header: hv005}
  cluster: {header: hv021}
  stratum: {header: hv022}
  region: {header: hv024}
  sex: {header: hv104, answers: {1: male, 2: female, 9: ""}}
  age: {header: [hml16, hv105]}
  residence: {header: hv025, wording: Residence, kind: one, answers: {1: urban, 2: rural}}
  wealth:
    header: hv270
    wording: Wealth quintile
    kind: one
    answers: {1: poorest, 2: poorer, 3: middle, 4: richer, 5: richest}
  members: {header: hv013}
  nets:
    header: hml10
    count: [1, "yes"]
    if_absent: The household recode (HR) would add ownership, access and use among those with access.
  stayed: {header: hv103, answers: {0: "no", 1: "yes", 9: missing}}
  pregnant:
    header: hml18
    answers: {0: "no", 1: "yes", 9: missing, "not pregnant, don't know": "no", pregnant: "yes"}
  net_use:
    header: hml12
    wording: Slept under a treated net last night
    answers:
      0: never
      1: always
      2: always
      3: never
      9: missing
      did not sleep under a net: never
      only treated (itn) nets: always
      both treated (itn) and untreated nets: always
      only untreated nets: never
    if_absent: The household member recode (PR) would add net use and prevalence.
  test_result:
    header: hml35
    microscopy_header: hml32
    answers: {0: negative, 1: positive, 3: missing, 4: missing, 6: missing, 7: missing, 9: missing}
    unlisted: missing
    among: {hv042: [1, 1], hc1: [6, 59]}
    ages: 6 to 59 months
    under_five: true
  slide_result:
    header: hml32
    answers: {0: negative, 1: positive, 3: missing, 4: missing, 6: missing, 7: missing, 9: missing}
    unlisted: missing
    among: {hv042: [1, 1], hc1: [6, 59]}
    ages: 6 to 59 months
    under_five: true
groups: [residence, wealth]
