title: Invented households
questions:
  household: {header: hh}
  cluster: {header: village}
  nets: {}
  age: {}
  stayed: {}
  net_use: {header: slept}
  test_result: {header: rdt}
  cause: {kind: one, answers: [Mosquitoes, The sun], right: [Mosquitoes]}
  signs: {kind: several, answers: [fever, rash], right: [fever]}
scores: {knowledge: [cause, signs]}
awareness: [knowledge]
bands: {knowledge: {poor: 0, good: 80%}}
