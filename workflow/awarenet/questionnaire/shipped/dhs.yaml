# The household (HR) and household member (PR) recodes of a Demographic and Health Survey or a Malaria Indicator Survey.
# The variables and the definitions are the DHS Program's. A file's value labels outrank the codes below, so each
# question also lists the labels that the recodes use.
title: Household survey of nets and malaria
recognised_by: [hv005, hv021, hml12|hml10_1|hml10_01]
questions:
  household: {header: [hhid, hv001, hv002]}
  weight: {header: hv005}
  cluster: {header: hv021}
  stratum: {header: hv022}
  region: {header: hv024}
  sex: {header: hv104, answers: {1: male, 2: female, 9: ""}}
  age: {header: [hml16, hv105]}
  residence:
    header: hv025
    wording: Residence
    kind: one
    answers: {1: urban, 2: rural, urbain: urban, urbano: urban, urbana: urban}
  wealth:
    header: hv270
    wording: Wealth quintile
    kind: one
    answers: {1: poorest, 2: poorer, 3: middle, 4: richer, 5: richest,
              lowest: poorest, second: poorer, fourth: richer, highest: richest, poor: poorer, rich: richer,
              le plus pauvre: poorest, pauvre: poorer, moyen: middle, riche: richer, le plus riche: richest}
  members: {header: hv013, wording: People who stayed in the household last night}
  nets:
    header: hml10
    wording: Treated nets in the household
    count: [1, "yes", ITN, ITN net, treated]
    not_counted: [0, 8, 9, "no", not ITN, not an ITN, not ITN net, untreated, not treated]
    if_absent: The household recode (HR) would add ownership, access and use among those with access.
  stayed: {header: hv103, answers: {0: "no", 1: "yes", 9: missing}}
  pregnant:
    header: hml18
    wording: Pregnant, of the women who were asked
    answers: {0: "no", 1: "yes", 9: missing, "not pregnant, don't know": "no", not pregnant: "no",
              "not pregnant or don't know": "no", "not pregnant, DK": "no", "no, don't know": "no", no or unsure: "no",
              pregnant: "yes", currently pregnant: "yes"}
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
      no net: never
      both treated and untreated: always
    if_absent: The household member recode (PR) would add net use and prevalence.
  test_result:
    header: hml35
    microscopy_header: hml32
    answers: {0: negative, 1: positive, 3: missing, 4: missing, 5: missing, 6: missing, 7: missing, 8: missing,
              9: missing, not present: missing, other: missing, undetermined: missing, test undetermined: missing,
              sample not found in lab database: missing}
    among: {hv042: [1, 1], hc1: [6, 59]}
    among_instead:
      hc1:
        - {header: hml16a, range: [6, 59]}
        - {header: hml16, range: [0, 4], ages: 0 to 4 years}
        - {header: hv105, range: [0, 4], ages: 0 to 4 years}
    ages: 6 to 59 months
    under_five: true
  slide_result:
    header: hml32
    wording: Malaria by microscopy, with an undetermined slide counted as negative
    answers: {0: negative, 1: positive, 3: missing, 4: missing, 5: missing, 6: negative, 7: missing, 8: missing,
              9: missing, not present: missing, other: missing, undetermined: negative, test undetermined: negative,
              indeterminate: negative, inconclusive: negative, sample not found in lab database: missing}
    among: {hv042: [1, 1], hc1: [6, 59]}
    among_instead:
      hc1:
        - {header: hml16a, range: [6, 59]}
        - {header: hml16, range: [0, 4], ages: 0 to 4 years}
        - {header: hv105, range: [0, 4], ages: 0 to 4 years}
    ages: 6 to 59 months
    under_five: true
  net_treated:
    header: hml10
    answers: {0: "no", 1: "yes", 8: "no", 9: "no", "no, don't know": "no", "don't know": "no", missing: "no",
              ITN: "yes", ITN net: "yes", treated: "yes", not ITN: "no", not an ITN: "no", not ITN net: "no",
              untreated: "no", not treated: "no"}
  net_slept_under:  # Any answer but yes counts as not used.
    header: hml21
    wording: Someone slept under the net last night
    answers: {0: "no", 1: "yes", 8: "no", 9: "no", "": "no", missing: "no",
              not sure: "no", not sure (dk): "no", "don't know": "no"}
  unused_reason: {header: hml24}
groups: [residence, wealth]
