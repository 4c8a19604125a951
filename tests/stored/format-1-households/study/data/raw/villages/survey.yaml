invented: true
test: microscopy
child_prevalence: {rapid: 0.3}
incidence: 200
options: {target_access: 0.9}
explain: {outcome: any_use, by: [knowledge]}
