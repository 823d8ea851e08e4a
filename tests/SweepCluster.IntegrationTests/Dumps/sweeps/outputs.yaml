parameters: {B: 5, r: 0.5, N: 12}
methods: {crossings: {samples: 20, horizons: 100}, splitting: {samples: 20}}
outputs: {qsd: , trajectories: {runs: 1, max_rows: 20}, ensemble: {runs: 5, times: [0, 1]}}
