# A study: a model, and the claims to check about it. Run it with: fracepi verify FILE
format: 1
title: Fractional SEIR model

equations:                 # the right-hand side of each Caputo equation; write every '*'
  S: mu - beta*S*I - mu*S
  E: beta*S*I - (sigma + mu)*E
  I: sigma*E - (gamma + mu)*I
  R: gamma*I - mu*R
order: alpha
infected: [E, I]           # every state that carries the infection, infectious or not

parameters: {alpha: 0.9, mu: 1/70, beta: 0.8, sigma: 0.25, gamma: 0.2}
initial: {S: 0.99, E: 0, I: 0.01, R: 0}

let:
  R0: beta*sigma/((sigma + mu)*(gamma + mu))
  V: sigma*E + (sigma + mu)*I

claims:
  - id: r0-formula
    says: The formula is the next-generation number.
    vary: &rates {beta: [0.01, 5], sigma: [0.01, 2], gamma: [0.01, 2], mu: [0.001, 0.1]}
    check: R0 == r0()

  - id: lyapunov           # lie(V) is the derivative of V along the equations
    says: Where S ≤ 1, V falls at a rate set by R0 − 1.
    vary: {<<: *rates, S: [0, 1], E: [0, 1], I: [0, 1]}   # '<<' reuses the ranges above
    check: lie(V) <= (sigma + mu)*(gamma + mu)*(R0 - 1)*I

  - id: endemic
    says: For R0 > 1 there is one endemic equilibrium, which is stable and has S = 1/R0.
    vary: {<<: *rates, alpha: [0.1, 1]}
    given: {supercritical: R0 > 1}
    check: endemic_count() == 1 and stable(endemic) and endemic(S) == 1/R0
