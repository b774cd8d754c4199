# A study: a model, and the claims to check about it. Run it with: fracepi verify FILE
format: 1
title: Fractional SIRS model in a closed population

equations:                 # nothing enters or leaves, so the equilibria depend on the initial total
  S: delta*R - beta*S*I/N
  I: beta*S*I/N - gamma*I
  R: gamma*I - delta*R
order: alpha
infected: [I]

parameters: {alpha: 0.85, beta: 0.5, gamma: 0.2, delta: 0.02}
initial: {S: 990, I: 10, R: 0}

let:
  N: S + I + R
  R0: beta/gamma

claims:
  - id: conservation       # N(0) is the initial value of N
    says: The population is constant.
    vary: {alpha: [0.5, 1], beta: [0.05, 2]}
    horizon: 1e4           # how far always() looks; the default is 1e9
    check: always(N == N(0))

  - id: endemic-level
    says: For R0 > 1 the infected share at the equilibrium is δ(1 − 1/R0)/(γ + δ).
    vary: {beta: [0.05, 2], delta: [0.001, 1]}
    given: {supercritical: R0 > 1}
    check: endemic(I/N) == delta*(1 - 1/R0)/(gamma + delta)

  - id: persistence
    says: For R0 > 1 the trajectory tends to the endemic equilibrium.
    vary: {alpha: [0.5, 1], beta: [0.05, 2]}
    given: {supercritical: R0 > 1}
    check: converges(endemic)
