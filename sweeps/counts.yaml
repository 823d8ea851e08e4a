# From a table of counts to a risk with its uncertainty. The counts are simulated, with r = 0.2, d = 0.3 and K = 25.
model:
  events:
    - {name: birth, jump: 1, rate: "max(0, d + r*(1 - n/K))*n"}
    - {name: death, jump: -1, rate: (d + h)*n}
data:
  file: counts.csv
  time: year
  observe: {females: n}
  parameters: {h: 0}                        # there was no harvest while they were counted
parameters:
  r: {fit: 0.2, from: 0, to: 1}             # the growth rate when rare
  d: {fit: 0.2, from: 0, to: 1}             # the death rate
  K: {fit: 50, from: 5, to: 200, scale: log}
  h: [0, 0.05]                              # the harvest
draws: 512
start: 20
target: 0
methods: {exact: {horizons: {from: 5, to: 50, step: 5}, mean: false}}
