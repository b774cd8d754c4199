# Strict inequalities that fail only on a line or at the end of a range. The first fails at S = 30.
equations:
  S: Lambda - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
order: 0.9
parameters: {Lambda: 10, mu: 0.1, beta: 0.01, gamma: 0.2}
initial: {S: 90, I: 10}
let:
  Se: (gamma + mu)/beta
  Ie: Lambda/(gamma + mu) - mu/beta
  g(x, y): x - y - y*log(x/y)
claims:
  - id: lyapunov
    vary: {beta: [0.004, 0.1], gamma: [0.01, 0.25], S: [1, 100], I: [1, 100]}
    given: [I != Ie]
    check: lie(g(S, Se) + g(I, Ie)) < 0
    expect: refuted
  - {id: third, vary: {x: [0, 1/3]}, check: 3*x < 1, expect: refuted}
  - {id: square, vary: {x: [0, 1]}, check: (3*x - 1)^2 > 0, expect: refuted}
