# How does colonization come about with two sexes, when males die sooner?
model:
  species: [F, M]
  events:
    - {jump: {F: 1}, rate: r/2 + 2*B*F*M/(F + M + N)}
    - {jump: {M: 1}, rate: r/2 + 2*B*F*M/(F + M + N)}
    - {jump: {F: -1}, rate: F}
    - {jump: {M: -1}, rate: d*M}
parameters: {B: 3, N: 20, r: 0.1, d: 1.5}
target: F + M >= 90
methods: [exact]
outputs:
  prehistory: {times: {from: 0, to: 12, step: 0.25}}
