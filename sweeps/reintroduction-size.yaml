# How many pairs must be released for the population to reach 100 animals 19 times in 20? Time is in years.
model:
  species: [F, M]
  define: {births: b*F*M/(M + h)}       # a female finds a mate with the chance M/(M + h)
  events:
    - {reaction: -> F, rate: births/2}
    - {reaction: -> M, rate: births/2}
    - {reaction: F ->, mass_action: d}
    - {reaction: M ->, mass_action: d}
start: {F: pairs, M: pairs}
target: F + M >= 100
failure: F == 0 or M == 0
parameters:
  b: [0.9, 1.1]                         # young per mated female and year
  h: 10
  d: {from: 0.15, to: 0.3, step: 0.025}
  pairs: {solve: probability >= 0.95, from: 1, to: 49, step: 1}
