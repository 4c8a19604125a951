title: Invented district
invented: true
population: 48000
incidence: 320
answers: {net_use: {"every night": always}}
explain: {outcome: any_use, by: [schooling, knowledge]}
options:
  target_access: 0.85
  net_delivery: 1.2
  campaign_effect: 0.06
  campaign_range: [0.01, 0.12]
  visits: 3
  household_size: 6
parameters: {programme: {resistance: 0.5}}
ranges: {programme: {resistance: [0.4, 0.7]}}
