# The questionnaire of Christopher, Gayus and Bala (2025), Tables 1 and 2, in this project's words.
# `also` holds the paper's own wording, so that headers which use it are recognised.
title: Malaria awareness and bed nets
questions:
  q1:
    number: 1
    kind: scale
    answers: &agreement [Strongly disagree, Disagree, Neutral, Agree, Strongly agree]
    wording: People catch malaria from mosquito bites.
    also: [Malaria is transmitted to human through mosquitoes bite.]
    subject: [bite, transmi, piqur, picad]
  q2:
    number: 2
    kind: scale
    answers: *agreement
    wording: Mosquitoes often breed in standing water.
    also: [Stagnant water are common breeding sites of mosquito.]
    subject: [stagna, breed, standing, parada, estagna]
  q3:
    number: 3
    kind: scale
    answers: *agreement
    wording: A headache can be a sign of malaria.
    also: [Headache are some symptoms of malaria.]
    subject: [headache, sympt, tete, cabeca, sintom]
  q4:
    number: 4
    kind: scale
    answers: *agreement
    wording: Enough is done to tell people why treated nets matter.
    also: [There is adequate level of awareness and sensitization on the importance of ITN use.]
    subject: [aware, sensi, conscien, importan]
  q5:
    number: 5
    kind: scale
    answers: *agreement
    wording: Enough is done to tell people how to prevent malaria.
    also: [There is adequate level of awareness and sensitization on malaria prevention.]
    subject: [aware, sensi, conscien, preven]
  q6:
    number: 6
    kind: scale
    answers: *agreement
    wording: Less contact with mosquitoes means less malaria.
    also: [Reducing human-mosquito contact reduces malaria infection.]
    subject: [contact, contato]
  q7:
    number: 7
    kind: scale
    answers: *agreement
    wording: A treated net keeps mosquitoes away from people.
    also: [Use of ITN reduces contacts between human and mosquito.]
    subject: [contact, contato, reduc, redui, reduz]
  q8:
    number: 8
    kind: scale
    answers: *agreement
    wording: A treated net has to be replaced in time.
    also: [ITN need to be replaced after sometime.]
    subject: [replac, remplac, substitu, troca]
  q9:
    number: 9
    kind: scale
    answers: *agreement
    wording: Treated nets are safe for anyone to sleep under.
    also: [I believe ITNs are safe to use for everyone.]
    subject: [safe, sure, danger, segur]
  q10:
    number: 10
    kind: scale
    answers: *agreement
    wording: Government and health workers do a good job of promoting treated nets here.
    also: [The government and healthcare providers promote ITNs effectively in my area.]
    subject: [govern, gouvern, promo]
  q11:
    number: 11
    kind: scale
    answers: *agreement
    wording: I trust what health authorities say about preventing malaria.
    also: [I trust information about malaria prevention provided by health authorities.]
    subject: [trust, confi]
  q12:
    number: 12
    kind: scale
    answers: *agreement
    wording: An untreated net prevents malaria as well as a treated one.
    also: [Mosquito nets that are not treated with insecticide are equally effective as ITNs in preventing malaria.]
    subject: [untreat, equal, aussi, tao, igual]
    compare_reversed: true  # Agreement shows a wrong belief, but the paper scores this statement like the others.
  q13:
    number: 13
    kind: scale
    answers: *agreement
    wording: Treated nets work better than coils or sprays.
    also: [ITNs are more effective than using mosquito coils or sprays.]
    subject: [coil, spray, serpentin, spira, espira]
  q14:
    number: 14
    kind: scale
    answers: *agreement
    wording: Malaria is a serious health problem where I live.
    also: [Malaria transmission is a significant health issue in my community.]
    subject: [problem, issue, communau, communit, comunidad]
  q15:
    number: 15
    kind: scale
    answers: *agreement
    wording: I would advise friends and family to use treated nets.
    also: [I would recommend the use of ITNs to friends and family.]
    subject: [recom, advis]
  q16:
    number: 16
    kind: scale
    answers: *agreement
    wording: People here need to hear more about treated nets and preventing malaria.
    also: [I believe more awareness about ITNs and malaria prevention is needed in my area.]
    subject: [aware, sensi, conscien, need]
  has_net: {number: 17}
  net_use: {number: 18}
  started: {number: 19}
  had_net: {number: 20}
  stop_reason: {number: 21}
  # The remaining questions are not in the paper.
  members: {}
  nets: {}
  sleepers: {}
  stayed: {}
  pregnant: {}
  child_age: {}
  test_result:
    wording: Result of that child's rapid malaria test
    hint: Leave this empty if no child was tested.
  slide_result: {}
  net_treated: {}
  net_slept_under: {}
  unused_reason: {}
scores:  # The paper has no subscales. This project defined these.
  knowledge: {label: Knowledge subscale, range: [1, 5], questions: [q1, q2, q3, q6, q7, q8, q12]}
  outreach: {label: Outreach subscale, range: [1, 5], questions: [q4, q5, q10]}
  attitude: {label: Attitude subscale, range: [1, 5], questions: [q9, q11, q13, q14, q15, q16]}
awareness: [knowledge, outreach, attitude]
