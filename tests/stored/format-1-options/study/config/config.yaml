seed: 3
draws: 200
paths: 20
sobol_samples: 256
years: 1
margin: 0.04
options: {net_price: 2.4, visit_cost: 0.1}
scenarios:
  Three in four use a net: {b: "max(b, 0.75)"}
