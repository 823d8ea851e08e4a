# At a fixed flux of immigrants, does it matter whether they come alone or in groups?
# It does: groups of geometric size with a mean of 3 colonize 2e8 times sooner than as many single arrivals, because one rare
# large group jumps most of the way to the threshold.
model:
  events:
    - {jump: 1, rate: "B*n^2/(n + N)"}
    - {jump: -1, rate: n}
    - {jump: {geometric: m}, rate: r/m}
parameters:
  B: 2
  r: 0.01                       # immigrants per lifetime
  N: 50
  m: [1, 1.5, 2, 3, 5, 8]       # the mean group
target: 250
methods:
  exact:
  matched:
  splitting: {precision: 0.05}
