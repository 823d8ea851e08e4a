# Will a release of so many pairs grow to 100 animals before one sex dies out? Time is in years.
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
  b: 0.9                                # young per mated female and year
  h: 10
  d: [0.2, 0.25, 0.3]                   # deaths per animal and year
  pairs: {from: 2, to: 40, step: 2}
