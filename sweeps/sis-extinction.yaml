# An endemic infection (the SIS model) among N hosts dies out by chance in the end. How long does that take?
# The time grows exponentially with N, and the diffusion approximation gets the exponent wrong.
model:
  events:
    - {jump: 1, rate: "R0*n*(1 - n/N)"}
    - {jump: -1, rate: n}
parameters:
  R0: [1.5, 2]
  N: [25, 50, 100, 200, 400]
start: round(N*(1 - 1/R0))
target: 0                       # below the start, so this is an extinction time
max_size: N
methods: [exact, diffusion, crossings]
