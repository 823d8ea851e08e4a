# How likely is a small population to die out within 100 years, and how much do catastrophes add to that?
model:
  events:
    - {jump: 1, rate: 0.5*n}                    # births, per year
    - {jump: -1, rate: (0.3 + 0.2*n/K)*n}       # deaths, which match the births at n = K
    - {jump: {loss: 0.7}, rate: c}              # a catastrophe, which kills each animal with probability 0.7
parameters:
  K: seq(20, 100, by = 10)                      # the carrying capacity
  c: [0, 0.01, 0.03]                            # catastrophes per year
start: K
target: 0
methods:
  exact: {horizons: [100]}
labels: {K: carrying capacity, c: catastrophes per year, t: years}
