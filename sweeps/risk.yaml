# A manager's question: what is the chance that a site is colonized within 10, 50 or 500 lifetimes?
#   select r, horizon, method, probability, ci_low, ci_high from sweep.risks where sweep = 'risk' order by 1, 2, 3
# The exact probability holds its digits where no sample has a single hit.
parameters:
  B: 5
  r: [0.01, 0.1, 1]
  N: 40
methods:
  exact: {horizons: [10, 50, 500]}
  crossings: {samples: 100000, horizons: [10, 50, 500]}
