# Schlögl's chemical switch has a low and a high stable state. How long does the low one last, as the inflow rises?
model:
  events:
    - {jump: 1, rate: "0.18*n*(n - 1) + inflow"}
    - {jump: -1, rate: "0.00025*n*(n - 1)*(n - 2) + 37.5*n"}
parameters:
  inflow: {from: 1900, to: 2200, step: 50}
start: 80
target: 400                     # well past the threshold, on the way to the high state
methods: [exact, matched, wkb, diffusion, ssa, crossings]
