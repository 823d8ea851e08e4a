# Which of eight ponds is most worth keeping wet? The unit of time is a year. docs/tutorials/metapopulation.md has the answer.
tables: {pond: ponds.csv, D: pond-moves.csv}
model:
  species: ["n[pond]"]
  define:
    occupied: sum(n[i] > 0 for i in pond)
  events:
    - name: birth
      for: i in pond
      reaction: n[i] -> 2 n[i]
      rate: 0.7*n[i]
    - name: death
      for: i in pond
      reaction: n[i] ->
      rate: (0.5 + 0.2*n[i]/capacity[i])*n[i]
    - name: move
      for: i in pond, j in pond
      reaction: n[i] -> n[j]
      rate: m*D[i, j]*n[i]
    - name: drought
      for: i in pond
      jump:
        n[i]: {loss: 0.9}
      rate: drought[i]*(i != protected)
parameters:
  protected: 0:8          # the row of the pond that never dries; 0 for none
  m: [0.03, 0.3]
start:
  n[i]: capacity[i]
target: occupied < 3
methods:
  exact: false
  ssa: {samples: 4000, horizons: [30], mean: false}
outputs:
  ensemble: {runs: 400, times: "0:30"}
