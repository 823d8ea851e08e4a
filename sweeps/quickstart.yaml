# How long does a trickle of immigrants take to found a population, and do the paper's formula, the exact sum and
# direct simulation say the same?
parameters:
  B: 5                      # reproduction rate
  r: [0.001, 0.01, 0.1]     # immigrants per lifetime
  N: [20, 30, 40, 50]       # the Allee threshold is near N/(B - 1)
methods:
  exact:
  asymptotic:
  ssa: {samples: 10000}
