# A study: a model, and the claims to check about it. Run it with: fracepi verify FILE
format: 1
title: Fractional SICA model for HIV/AIDS
source: After Almeida, Martins and Silva, Axioms 10 (2021) 238, section 4.3

equations:                 # the right-hand side of each Caputo equation; write every '*'
  S: mu - force*S - mu*S
  I: force*S - (rho + phi + mu)*I + omega*C + gamma*A
  C: phi*I - (omega + mu)*C
  A: rho*I - (gamma + mu + d)*A
order: alpha
infected: [I, C, A]        # C infects no one, but flows back into I, so it counts
new-infections: {I: force*S}   # optional: without it, this is inferred and shown

parameters: {alpha: 0.9, mu: 1/69.54, beta: 0.05, eta: 1.3, phi: 1, rho: 0.1, gamma: 0.33, omega: 0.09, d: 1}
initial: {S: 0.8, I: 0.1, C: 0.1, A: 0}

let:
  force: beta*(I + eta*A)
  N: S + I + C + A

claims:
  - id: bounded
    says: The population never exceeds 1.
    vary: {alpha: [0.5, 1], beta: [0.01, 2]}
    check: always(N <= 1)

  - id: threshold
    says: The disease-free state is stable exactly when R0 < 1.
    vary: {beta: [0.01, 2], phi: [0.1, 2]}
    check: (r0() < 1 and stable(dfe)) or (r0() > 1 and not stable(dfe))

  - id: treatment-helps    # diff() follows an equilibrium as a parameter moves
    says: Faster treatment lowers the number of untreated infections at the equilibrium.
    with: {beta: 1}
    vary: {phi: [0.1, 2]}
    check: diff(endemic(I), phi) < 0
