parameters: {B: 5, r: {from: 1e-3, to: 1, scale: log}, N: 20}
sample: {sobol: 2}
methods: exact
