seed: 3
draws: 200
paths: 20
sobol_samples: 256
years: 1
margin: 0.04
papers: false
