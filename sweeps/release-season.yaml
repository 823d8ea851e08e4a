# When in the year should a few founders be released? Time is in years, and the birth rate peaks at the date 0.5.
# A run starts at t = 0, so the date of the release shifts the seasons.
model:
  period: 1
  events:
    - {jump: 1, rate: "B*(1 - a*cos(2*pi*(t + date)))*n^2/(n + N)"}
    - {jump: -1, rate: n}
parameters:
  B: 3
  N: 20
  a: [0, 0.5, 1]
  date: {from: 0, to: 1, step: 0.05}
start: 8
target: 60
failure: 0
