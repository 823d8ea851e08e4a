parameters: {B: 5, N: 10, r: {solve: mtc <= 100, from: 0.001, to: 10, scale: log}}
methods: [exact]
