# Fig. 3 of Be'er, Assaf and Meerson (2015): the formula against the exact sum and against WKB theory (limit_high),
# from rare immigration to frequent. Direct simulation reaches only the largest r; crossings and splitting reach them all.
parameters:
  B: 2
  N: 50
  r:
    - {from: 1e-6, to: 1, count: 25, scale: log}
    - {from: 1, to: 5, count: 8, scale: log}
methods:
  exact:
  asymptotic:
  limit_low:
  limit_mid:
  limit_high:
  ssa: {samples: 1000, max_events: 1e10}
  crossings: {samples: 10000}
  splitting: {precision: 0.05}
