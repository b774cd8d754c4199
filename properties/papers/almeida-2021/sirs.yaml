title: SIRS model with general incidence
source: Almeida, Martins and Silva, Axioms 10 (2021) 238, section 4.2

equations:
  S: Lambda - mu*S - incidence + lambda*R
  I: incidence - (mu + r)*I
  R: r*I - (mu + lambda)*R
order: alpha
infected: [I]

parameters: {alpha: 0.9, Lambda: 0.8, mu: 0.1, lambda: 0.5, beta: 0.1, r: 0.5, k1: 0.1, k2: 0.02, k3: 0.003}
initial: {S: 10, I: 1, R: 1}

let:
  incidence: beta*S*I/(1 + k1*S + k2*I + k3*S*I)
  N: S + I + R
  R0_paper: Lambda*beta/((mu + r)*(Lambda*k1 + mu))
  A: Lambda*beta/(Lambda*k1 + mu) - mu - r
  G_hat: A*I - lie(I)
  decay(rate): ml(alpha, 1, -rate*t^alpha)

claims:
  - id: printed-r0
    says: The example's parameters give a reproduction number of 0.7407.
    source: The text before equation (8)
    check: printed(R0_paper, 0.7407)

  - id: r0-formula
    says: The formula for the reproduction number is ρ(MD⁻¹), which with one infected state is also the next-generation number.
    source: The text after system (6)
    vary: &rates {Lambda: [0.1, 10], mu: [0.01, 1], lambda: [0.01, 2], beta: [0.001, 2], r: [0.01, 2], k1: [0, 1], k2: [0, 1], k3: [0, 1]}
    check: r0_split() == R0_paper and r0() == R0_paper

  - id: g-hat
    says: The model meets hypothesis 2 of Theorem 2, Ĝ ≥ 0 at every state.
    source: Section 4.2, which applies Theorem 2
    kind: proof step
    note: Ĝ is negative where S is well above Λ/μ = 8, which is so at all five of the paper's initial states. The trajectories still converge.
    vary: {S: [0, 400], I: [0, 40]}
    check: G_hat >= 0
    expect: refuted

  - id: g-hat-corrected
    says: Ĝ ≥ 0 wherever S ≤ Λ/μ.
    with: {S: share*Lambda/mu}
    vary: {<<: *rates, share: [0, 1], I: [0, 100]}
    check: G_hat >= 0

  - id: linear-bound
    says: From the initial state (10, 1, 1), I(t) stays below E_α(At^α) I(0), as the proof of Theorem 2 has it.
    source: The proof of Theorem 2, for the first state of (8)
    kind: proof step
    horizon: 100
    check: always(I <= I(0)*decay(-A))
    expect: refuted

  - id: uninfected-solution
    says: Without infection, the double series in S(t) is (E_α(−μt^α) − E_α(−(μ + λ)t^α))/λ, which tends to 0.
    source: The solution of system (7)
    with: {I: 0}
    vary: {alpha: [0.1, 1], S: [0, 400], R: [0, 50], t: [0.01, 1000000]}
    check: at(t, S) == S*decay(mu) + Lambda/mu*(1 - decay(mu)) + R*(decay(mu) - decay(mu + lambda))

  - id: positivity
    says: No compartment becomes negative.
    vary: {<<: *rates, alpha: [0.3, 1], S: [0, 400], I: [0, 40], R: [0, 50]}
    check: always(S >= 0 and I >= 0 and R >= 0)

  - id: population-bound
    says: The population never exceeds the larger of its initial size and Λ/μ.
    vary: {<<: *rates, alpha: [0.3, 1], S: [0, 400], I: [0, 40], R: [0, 50]}
    check: always(N <= max(N(0), Lambda/mu))

  - id: global-stability
    says: The disease dies out from every state when the reproduction number is below 1.
    source: The conclusion of section 4.2
    vary: {alpha: [0.5, 1], beta: [0.001, 0.3], S: [0, 400], I: [0, 40], R: [0, 50]}
    given: {subcritical: R0_paper < 1}
    check: converges(dfe)

figures:
  - &scheme
    says: Figure 3, left, redrawn, from (100, 10, 5). The time span is ours.
    plot: I + R
    to: 100
    method: pece
    step: 2^-6
    with: {S: 100, I: 10, R: 5}
    runs: [{alpha: 0.8}, {alpha: 0.85}, {alpha: 0.9}, {alpha: 0.95}, {alpha: 1}]
  - &starts
    <<: *scheme
    says: Figure 3, right, redrawn against time, from the five initial states (S, I, R) of (8).
    runs: [{S: 10, I: 1, R: 1}, {S: 100, I: 10, R: 5}, {S: 200, I: 20, R: 10}, {S: 300, I: 30, R: 20}, {S: 400, I: 40, R: 50}]
  - <<: *starts
    plot: S
