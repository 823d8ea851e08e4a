# What does dispersal between two patches do to colonization? Immigrants arrive in patch a alone.
model:
  species: [a, b]
  events:
    - {jump: {a: 1}, rate: r + B*a^2/(a + N)}
    - {jump: {b: 1}, rate: B*b^2/(b + N)}
    - {reaction: a ->, rate: a}
    - {reaction: b ->, rate: b}
    - {reaction: a -> b, rate: d*a}
    - {reaction: b -> a, rate: d*b}
parameters:
  B: 3
  N: 24
  r: [0.05, 0.5]
  d: {from: 1e-3, to: 100, count: 16, scale: log}     # moves per lifetime
target: a >= 60 or b >= 60
methods: [exact]
