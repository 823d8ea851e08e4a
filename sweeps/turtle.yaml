# Which does more for a small population of pond turtles, cages or a fence? It counts females, and its numbers are invented.
model:
  matrix: {survival: turtle-survival.csv, fecundity: turtle-fecundity.csv}
parameters:
  plan: [0, 1, 2]             # nothing, cages over the nests, or a fence by the road
start: {hatchling: 40, juvenile: 30, subadult: 10, adult: 20}
target: subadult + adult < 5
methods:
  exact: false
  ssa: {samples: 20000, horizons: {from: 5, to: 100, step: 5}, mean: false}
outputs:
  ensemble: {times: "0:100", species: [subadult, adult]}
