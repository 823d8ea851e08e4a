model:
  species: [J, A]
  events: [{reaction: A -> A + J, rate: B*A}, {reaction: J -> A, rate: J}, {reaction: A ->, rate: A}]
parameters: {B: 2}
start: {A: 1}
target: J + A >= 3
failure: J + A == 0
methods: {exact: {horizons: 1, quantiles: 0.5}, ssa: {samples: 20}}
outputs: {sensitivity: , distribution: {times: 1}, prehistory: {times: [0, 1]}}
