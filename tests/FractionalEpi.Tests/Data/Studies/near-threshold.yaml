# False for 0.9999 < R0 <= 1, a thin band at the edge of the hypothesis. A count has no margin to follow.
equations: {S: A - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}
order: 0.9
infected: [I]
parameters: {A: 10, mu: 0.1, beta: 0.01, gamma: 0.2}
initial: {S: 90, I: 10}
claims:
  - id: unique
    vary: {A: [0.5, 200], mu: [0.005, 2], beta: [0.0005, 0.2], gamma: [0.01, 4]}
    given: [beta*A/(mu*(gamma + mu)) > 0.9999]
    check: endemic_count() == 1
    expect: refuted
