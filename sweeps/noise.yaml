# The paper's open question: how do the strength and the correlation time of environmental noise change the time to colonization?
# The factor exp(e - sd^2/2) has the mean 1, so the average birth rate is the same at every point.
model:
  events:
    - {jump: 1, rate: r + B*exp(e - sd^2/2)*n^2/(n + N)}
    - {jump: -1, rate: n}
  environment: {noise: {sd: sd, time: correlation_time}}
parameters:
  B: 3
  r: 0.1
  N: 30
  sd: [0, 0.1, 0.2, 0.4]
  correlation_time: {from: 0.01, to: 1e8, count: 21, scale: log}
target: 80
