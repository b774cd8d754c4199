# D only counts deaths and feeds nothing back.
equations:
  S: Lambda - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu + d)*I
  D: d*I
order: 0.9
infected: [I]
parameters: {Lambda: 10, mu: 0.1, beta: 0.01, gamma: 0.2, d: 0.05}
initial: {S: 90, I: 10, D: 0}
claims:
  - {id: stable, with: {beta: 0.002}, check: stable(dfe)}
  - {id: dies-out, with: {beta: 0.002}, check: converges(dfe)}
