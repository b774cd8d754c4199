# Nine people die among 1.4 billion. One infected person stays below the linear bound, though only just.
equations:
  S: -beta*S*I/N0
  I: beta*S*I/N0 - (gamma + d)*I
  R: gamma*I
order: 0.9
parameters: {N0: 1.4e9, beta: 0.08, gamma: 0.1, d: 0.002}
initial: {S: N0 - I, I: 100, R: 0}
claims:
  - {id: constant, check: always(S + I + R == N0), expect: refuted}
  - {id: at-least, check: always(S + I + R >= N0), expect: refuted}
  - {id: bound, with: {I: 1}, check: "always(I <= I(0)*ml(0.9, 1, (beta - gamma - d)*t^0.9))"}
