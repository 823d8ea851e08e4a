# Good and bad years change the birth rate by 30%. How often should they alternate for colonization to be fastest?
# Quick switching averages out, and with slow switching a site that starts in a bad spell must wait for its end. The best
# rate lies between.
model:
  events:
    - {jump: 1, rate: "r + B*(1 + a*e)*n^2/(n + N)"}
    - {jump: -1, rate: n}
  environment: {values: [-1, 1], leave_rates: [nu, nu]}
parameters:
  B: 2
  r: 0.1
  N: 20
  a: 0.3
  nu: {from: 1e-7, to: 100, count: 19, scale: log}
target: 150
methods:
  exact:
  splitting: {precision: 0.05, max_events: 1e9}
