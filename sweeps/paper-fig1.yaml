# Fig. 1 of Be'er, Assaf and Meerson (2015): one simulated path. It waits near n1 = 2, crosses the threshold by chance,
# and then runs to the colonized state n3.
parameters: {B: 2, r: 2, N: 30, K: 5000}
start: 2
methods: [exact]
outputs:
  trajectories: {runs: 1, max_rows: 5000, after: 1000}
