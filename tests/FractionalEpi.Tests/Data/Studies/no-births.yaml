# An outbreak leaves fewer susceptibles for good, and I alone grows at 0.4 whatever the orders.
equations: {S: -beta*S*I, I: beta*S*I - 0.1*I, R: 0.1*I}
order: {S: a, I: 1, R: 1}
infected: [I]
parameters: {a: 1, beta: 0.5}
initial: {S: 0.9, I: 0.1, R: 0}
claims:
  - {id: returns, with: {beta: 0.05}, check: converges(dfe), expect: refuted}
  - {id: unstable, with: {a: 0.9}, check: not stable(dfe)}
