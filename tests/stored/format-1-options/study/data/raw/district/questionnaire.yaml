title: Invented questions on malaria and nets
questions:
  id: {header: form}
  stratum: {header: area}
  cluster: {header: village}
  weight: {header: wt}
  sex: {}
  age: {}
  schooling: {kind: one, answers: {0: None, 1: Primary, 2: Secondary}}
  cause: {kind: one, wording: "What causes malaria?", answers: [Mosquitoes, The sun, Don't know], right: [Mosquitoes]}
  signs: {kind: several, wording: "Which are signs of malaria?", answers: [fever, chills, rash], right: [fever, chills]}
  too_hot: {kind: scale, wording: A net is too hot, answers: [Never, Sometimes, Often, Always], reverse: true}
  heard: {kind: one, wording: "Have you heard a message on malaria?", answers: ["Yes", "No"]}
  messages: {kind: number, wording: "How many messages?", range: [1, 20], ask_if: {heard: ["Yes"]}}
  has_net: {}
  net_use: {}
  members: {}
  nets: {}
  sleepers: {}
  child_age: {}
  test_result: {header: rdt}
scores: {knowledge: [cause, signs]}
awareness: [knowledge, too_hot]
groups: [schooling]
bands: {knowledge: {poor: 0, good: 75%}}
