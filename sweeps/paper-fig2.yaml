# Fig. 2 of Be'er, Assaf and Meerson (2015): the quasi-stationary distribution, exactly and by the paper's closed forms.
parameters: {B: 2, r: 2, N: 50}
methods: [exact, asymptotic]
outputs:
  qsd:
