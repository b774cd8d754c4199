title: SEIR model with bilinear incidence
source: Almeida, Martins and Silva, Axioms 10 (2021) 238, section 4.1

equations:
  S: mu - mu*S - beta*S*I
  E: beta*S*I - (epsilon + mu)*E
  I: epsilon*E - (gamma + mu)*I
  R: gamma*I - mu*R
order: alpha
infected: [E, I]

parameters: {alpha: 0.9, mu: 1/80, beta: 0.05, gamma: 1, epsilon: 1}
initial: {S: 0.3, E: 0.5, I: 0.1, R: 0.1}

let:
  N: S + E + I + R
  # The spectral radius of M/D, and the eigenvalues of A = M - D.
  R0_paper: sqrt(beta*epsilon/((epsilon + mu)*(gamma + mu)))
  root: sqrt((epsilon - gamma)^2 + 4*beta*epsilon)
  slow: (root - epsilon - gamma)/2 - mu
  fast: (-root - epsilon - gamma)/2 - mu
  G_hat: beta*I - (epsilon + mu)*E - lie(E)

claims:
  - id: printed-r0
    says: The example's parameters give a reproduction number of 0.2893.
    source: The text after equation (4)
    kind: printed number
    note: Both values are below 1, so the conclusion stands. The next-generation number is 0.048773.
    check: printed(R0_paper, 0.2893)
    expect: refuted

  - id: printed-r0-corrected
    says: The example's parameters give ρ(MD⁻¹) = 0.220846, and a next-generation number of 0.048773.
    check: printed(r0_split(), 0.220846) and printed(r0(), 0.048773)

  - id: r0-formula
    says: The closed form used here is ρ(MD⁻¹) as computed from the equations, and its square is the next-generation number.
    vary: &rates {mu: [0.001, 1], beta: [0.001, 10], gamma: [0.01, 10], epsilon: [0.01, 10]}
    check: r0_split() == R0_paper and r0() == R0_paper^2

  - id: printed-eigenvalues
    says: The eigenvalues of A are −0.7888 and −1.2361.
    source: The text after equation (4)
    note: The first is truncated, not rounded.
    check: printed(slow, -0.7888) and printed(fast, -1.2361)

  - id: eigenvalue-formula
    says: The closed forms used here have the trace and the determinant of A.
    vary: *rates
    check: slow + fast == -(epsilon + gamma + 2*mu) and slow*fast == (epsilon + mu)*(gamma + mu) - beta*epsilon

  - id: lemma-4-eigenvalues
    says: The eigenvalues of a matrix that Lemma 4 applies to are nonnegative, here those of A.
    source: The proof of Lemma 4
    kind: misprint
    note: They are nonpositive, and the proof goes through with that.
    check: slow >= 0 and fast >= 0
    expect: refuted

  - id: g-hat-everywhere
    says: Hypothesis 2 of Theorem 2, Ĝ ≥ 0, holds at every state.
    source: Section 4.1, which applies Theorem 2
    kind: proof step
    note: Only the domain is missing. On the simplex, where the model lives, it is true.
    vary: {S: [0, 10], E: [0, 10], I: [0, 10]}
    check: G_hat >= 0
    expect: refuted

  - id: g-hat-on-simplex
    says: Ĝ ≥ 0 wherever S ≤ 1.
    vary: {<<: *rates, S: [0, 1], E: [0, 1], I: [0, 1]}
    check: G_hat >= 0

  - id: uninfected-solution
    says: Without infection, S(t) = 1 + (S(0) − 1) E_α(−μt^α) and R(t) = R(0) E_α(−μt^α).
    source: The solution of system (4)
    with: {E: 0, I: 0}
    vary: {alpha: [0.1, 1], mu: [0.001, 1], S: [0, 1], R: [0, 1], t: [0.01, 1000]}
    check: at(t, S) == 1 + (S - 1)*ml(alpha, 1, -mu*t^alpha) and at(t, R) == R*ml(alpha, 1, -mu*t^alpha)

  - id: positivity
    says: No compartment becomes negative, which is hypothesis 4 of Theorem 2.
    vary: {<<: *rates, alpha: [0.3, 1], S: [0, 1], E: [0, 1], I: [0, 1], R: [0, 1]}
    check: always(S >= 0 and E >= 0 and I >= 0 and R >= 0)

  - id: population-bound
    says: The population stays between its initial size and 1.
    vary: {<<: *rates, alpha: [0.3, 1], S: [0, 1], E: [0, 1], I: [0, 1], R: [0, 1]}
    check: always(min(N(0), 1) <= N <= max(N(0), 1))

  - id: global-stability
    says: The disease dies out from every state of the simplex when the reproduction number is below 1.
    source: The conclusion of section 4.1
    with: {R: 1 - S - E - I}
    vary: {alpha: [0.5, 1], beta: [0.01, 2], S: [0, 1], E: [0, 1], I: [0, 1]}
    given: {in-simplex: R >= 0, subcritical: R0_paper < 1}
    check: converges(dfe)

figures:
  - &orders
    says: Figure 1, left, redrawn. The time span is ours.
    plot: S
    to: 500
    method: pece
    step: 2^-6
    runs: [{alpha: 0.8}, {alpha: 0.85}, {alpha: 0.9}, {alpha: 0.95}, {alpha: 1}]
  - <<: *orders
    says: Figure 1, right, redrawn.
    plot: E + I + R
  - &starts
    <<: *orders
    says: Figure 2, left, redrawn, from the eight initial states (S, E, I, R) of (5).
    runs:
      - {S: 0.3, E: 0.5, I: 0.1, R: 0.1}
      - {S: 0.4, E: 0.1, I: 0.3, R: 0.2}
      - {S: 0.5, E: 0.05, I: 0.4, R: 0.05}
      - {S: 0.6, E: 0.1, I: 0.2, R: 0.1}
      - {S: 0.7, E: 0.05, I: 0.1, R: 0.15}
      - {S: 0.8, E: 0.1, I: 0.1, R: 0}
      - {S: 0.85, E: 0.05, I: 0.1, R: 0}
      - {S: 0.95, E: 0.025, I: 0.025, R: 0}
  - <<: *starts
    says: Figure 2, right, redrawn.
    plot: E + I + R
