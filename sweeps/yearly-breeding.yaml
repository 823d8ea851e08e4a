# The paper's question for a species that breeds once a year and lives for L years on average. As in the paper, time is in
# lifetimes, so a year is 1/L. docs/tutorials/seasons-and-noise.md compares the answer with the paper's formula.
model:
  every: 1/L
  step:
    - n: binomial(n, 1 - 1/L) + poisson((r + B*n^2/(n + N))/L)
parameters:
  B: 2
  r: 0.01
  N: [25, 50, 100]
  L: [1, 2, 5, 20, 100]
target: 4*N + 50
