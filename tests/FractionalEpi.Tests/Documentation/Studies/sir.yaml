equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}
order: 0.9
infected: [I]
parameters: {mu: 0.1, beta: 1, gamma: 0.4}
initial: {S: 0.9, I: 0.1}
claims:
  - {id: r0, check: r0() == beta/(gamma + mu), vary: {beta: [0.1, 2]}, cases: 20}
  - {id: dies-out, check: stable(dfe), expect: refuted}
