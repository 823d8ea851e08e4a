parameters: {B: 5, r: 1, N: 10}
methods: {exact: {horizons: [0.1, 10]}}
