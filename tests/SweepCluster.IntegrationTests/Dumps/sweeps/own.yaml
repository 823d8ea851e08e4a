model:
  events:
    - {jump: {geometric: m}, rate: 2 + e}
    - {jump: -1, rate: n}
  environment: {values: [-1, 1], leave_rates: [1, 1]}
parameters: {m: 1.5}
target: 5
methods: {ssa: {samples: 20}}
