# A study: a model, and the claims to check about it. Run it with: fracepi verify FILE
format: 1
title: Fractional SIR model with limited treatment

equations:                 # the right-hand side of each Caputo equation; write every '*'
  S: Lambda - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I - T(I)
  R: gamma*I + T(I) - mu*R
order: alpha
infected: [I]

parameters: {alpha: 0.9, Lambda: 10, mu: 0.1, beta: 0.01, gamma: 0.1, r: 1, k: 1}
initial: {S: 80, I: 20, R: 0}

let:
  T(I): r*I/(1 + k*I)      # a 'let' may be a function
  R0: beta*Lambda/(mu*(gamma + mu + r))

claims:
  - id: r0-formula
    says: The formula is the next-generation number.
    vary: {beta: [0.001, 0.1], r: [0, 5], k: [0, 5]}
    check: R0 == r0()

  - id: no-endemic-state   # 'fracepi explore FILE --only no-endemic-state --map beta,k' shows where it fails
    says: For R0 < 1 there is no endemic equilibrium.
    vary: {beta: [0.001, 0.02], k: [0, 1]}
    given: {subcritical: R0 < 1}
    check: endemic_count() == 0
    expect: refuted        # a backward bifurcation

  - id: unlimited-treatment
    says: Without a limit on treatment, that is true.
    with: {k: 0}
    vary: {beta: [0.001, 0.02]}
    given: {subcritical: R0 < 1}
    check: endemic_count() == 0
