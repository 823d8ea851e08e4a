# Points that are ok, undefined, skipped, and beyond the range of a double.
parameters: {B: 5, r: [0, 1], N: [20, 20000]}
methods: {asymptotic: , ssa: {samples: 20}}
