title: An invented village
invented: true
population: 5000
prevalence: 0.3
columns: {net_use: use, weight: w, stratum: zone, cluster: cluster}
answers: {net_use: {Rarely: sometimes}}
likert: {reverse: [q12]}
keep: {sex: [female, male]}
files: {answers.csv: {encoding: utf-8}}
models: [mine.yaml, hong]
parameters: {hong: {mu_v: 0.1}}
ranges: {mine: {g: [0.08, 0.12]}}
scenarios: {More nets: {b: "min(b + 0.2, 1)"}}
