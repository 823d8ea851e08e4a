model: {events: [{jump: 1, rate: a}]}
data: {file: fitted.csv, time: year, observe: {seen: n}}
parameters: {a: {fit: 1, from: 0, to: 9}}
draws: 12
target: 2
methods: {exact: {horizons: [1]}}
