# Fig. 4 of Be'er, Assaf and Meerson (2015): the mean time to colonization against N, at four immigration rates.
# Direct simulation reaches the smaller N; crossings and splitting reach them all.
parameters:
  B: 5
  r: [1, 0.1, 0.01, 0.001]
  N: {from: 10, to: 200, step: 10}
methods:
  exact:
  asymptotic:
  ssa: {samples: 1000, max_events: 1e10}
  crossings: {samples: 10000}
  splitting: {precision: 0.05}
