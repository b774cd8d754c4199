# A study: a model, and the claims to check about it. Run it with: fracepi verify FILE
format: 1
title: Fractional SIR model

equations:                 # the right-hand side of each Caputo equation; write every '*'
  S: mu - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
  R: gamma*I - mu*R
order: alpha               # in (0, 1]; or one for each state, as {S: 0.9, I: 0.8, R: 0.9}
infected: [I]              # needed for R0 and the equilibria

parameters: {alpha: 0.9, mu: 1/50, beta: 0.6, gamma: 0.2}
initial: {S: 0.99, I: 0.01, R: 0}

let:                       # abbreviations, such as the formulas that your paper prints
  N: S + I + R
  R0: beta/(gamma + mu)

claims:
  - id: printed-r0         # with nothing to vary, a claim has one case
    says: The parameters give a reproduction number of 2.727.
    check: printed(R0, 2.727)

  - id: r0-formula         # r0() is computed from the equations alone
    says: The formula is the next-generation number.
    vary: {beta: [0.01, 5], gamma: [0.01, 2], mu: [0.001, 0.1]}
    check: R0 == r0()

  - id: positivity         # varying a state varies its initial value
    says: No compartment becomes negative, and the total stays 1.
    vary: {alpha: [0.5, 1], beta: [0.01, 5], I: [0, 1]}
    with: {S: 1 - I}
    check: always(S >= 0 and I >= 0 and R >= 0 and N == 1)

  - id: threshold          # 'given' names the hypotheses
    says: The disease dies out when R0 < 1.
    vary: {alpha: [0.5, 1], beta: [0.01, 1]}
    given: {subcritical: R0 < 1}
    check: converges(dfe)

  - id: no-outbreak        # a false claim, to show what a counterexample looks like
    says: Infection never exceeds 10 % of the population.
    vary: {beta: [0.01, 5]}
    check: always(I <= 0.1)
    expect: refuted
