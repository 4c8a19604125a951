# An invented questionnaire. It is the draft of export.csv, with the decisions of docs/tutorial.md made.
title: What people know, think and do about malaria
questions:
  site: {header: Village}
  cluster: {header: Village}
  sex: {header: Sex, kind: one, answers: [Female, Male]}
  age: {header: Age}
  education:
    header: Highest level of schooling
    kind: one
    answers: [None, Primary, Secondary, Higher]
  household_size:
    header: How many people live in this household?
    kind: number
    range: [1, 40]
  cause:
    header: What causes malaria?
    kind: one
    answers: [Mosquito bites, Dirty water, The sun, Don't know]
    right: [Mosquito bites]
  biting:
    header: When do malaria mosquitoes mostly bite?
    kind: one
    answers: [At night, By day, At any time, Don't know]
    right: [At night]
  breeding:
    header: Where do they breed?
    kind: one
    answers: [Standing water, Long grass, Rubbish, Don't know]
    right: [Standing water]
  touch:
    header: Can malaria pass from one person to another by touch?
    kind: one
    answers: ["Yes", "No", Don't know]
    right: ["No"]
  signs:
    header: Which of these are signs of malaria?
    kind: several
    answers: [Fever, Headache, Chills and shivering, Skin rash, Cough]
    right: [Fever, Headache, Chills and shivering]
  safe:
    header: Treated nets are safe for children.
    kind: scale
    answers: &agreement [Strongly disagree, Disagree, Neutral, Agree, Strongly agree]
  goes_away:
    header: Malaria goes away without treatment.
    kind: scale
    answers: *agreement
    reverse: true
  trust:
    header: How far do you trust the clinic's malaria test?
    kind: scale
    answers: [Not at all, A little, Mostly, Fully]
  serious:
    header: From 1 to 7, how serious is malaria here?
    kind: scale
    answers: [1, 2, 3, 4, 5, 6, 7]
  heard:
    header: Have you heard a message about malaria this year?
    kind: one
    answers: ["Yes", "No"]
  sources:
    header: Where did you hear it?
    kind: several
    answers: [Radio, Health worker, "Family, friends or neighbours", School]
    ask_if: {heard: ["Yes"]}
  delay:
    header: After how many days of fever would you go to a clinic?
    kind: number
    range: [0, 60]
  has_net: {header: "Is there a treated net in your home?"}
  net_use: {header: "How often do you sleep under one?"}
  test_result: {header: Rapid test}
scores:
  knowledge: [cause, biting, breeding, touch, signs]
  attitude: [safe, goes_away, trust, serious]
awareness: [knowledge, attitude]
groups: [education, heard]
