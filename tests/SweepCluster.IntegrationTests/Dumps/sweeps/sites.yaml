points: sites.csv
parameters: {B: 5, K: 1000*N}
methods: exact
