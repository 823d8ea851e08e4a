# Does the paper's one-variable formula hold when the Allee effect comes from two sexes?
# With F = M = n/2 these are the paper's rates. But chance makes the sexes unequal, and a birth needs both.
model:
  species: [F, M]
  events:
    - {jump: {F: 1}, rate: r/2 + B*pairs/(2*(n + N))}
    - {jump: {M: 1}, rate: r/2 + B*pairs/(2*(n + N))}
    - {jump: {F: -1}, rate: F}
    - {jump: {M: -1}, rate: M}
  define:
    n: F + M
    pairs: if(sexes == 2, 4*F*M, n^2)       # with one sex this is exactly the paper's model
parameters:
  sexes: [1, 2]
  B: 3
  N: 20
  r: {from: 1e-4, to: 3, count: 10, scale: log}
target: n >= 90
methods: [exact]
