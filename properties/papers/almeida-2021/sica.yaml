title: SICA model for HIV/AIDS
source: Almeida, Martins and Silva, Axioms 10 (2021) 238, section 4.3

equations:
  S: mu - force*S - mu*S
  I: force*S - (rho + phi + mu)*I + omega*C + gamma*A
  C: phi*I - (omega + mu)*C
  A: rho*I - (gamma + mu + d)*A
order: alpha
infected: [I, C, A]

parameters: {alpha: 0.9, mu: 1/69.54, beta: 0.05, eta: 1.3, phi: 1, rho: 0.1, gamma: 0.33, omega: 0.09, d: 1}
initial: {S: 0.8, I: 0.1, C: 0.1, A: 0}

let:
  force: beta*(I + eta*A)
  N: S + I + C + A
  # The paper counts C as uninfected, so its matrix is the (I, A) block [[a11, a12], [rho, a22]].
  a11: beta - rho - phi - mu
  a12: beta*eta + gamma
  a22: -gamma - mu - d
  m: beta/(rho + phi + mu)
  R0_paper: m/2 + sqrt(m^2/4 - rho*a12/((rho + phi + mu)*a22))
  root: sqrt((a11 - a22)^2 + 4*a12*rho)
  slow: (a11 + a22 + root)/2
  fast: (a11 + a22 - root)/2
  G_hat: a11*I + a12*A - lie(I)
  # The first component of E_alpha(A t^alpha) applied to the initial (I, A).
  mode(rate, other): ml(alpha, 1, rate*t^alpha)*((a11 - other)*I(0) + a12*A(0))/(rate - other)

claims:
  - id: printed-r0
    says: Table 1 gives a reproduction number of 0.1863.
    source: Table 1
    note: The value is truncated, and is that of the paper's matrix. With C counted as infected, the next-generation number is 0.240926.
    check: printed(R0_paper, 0.1863) and printed(r0(), 0.240926)

  - id: printed-eigenvalues
    says: The eigenvalues of the paper's matrix are −0.9612 and −1.4474.
    source: The text after Table 1
    note: Both are truncated.
    check: printed(slow, -0.9612) and printed(fast, -1.4474)

  - id: disease-free-set
    says: With I = A = 0 nothing flows into I, so the model has the form G(X, 0) = 0 that Theorem 2 needs.
    source: Section 4.3 with system (1)
    kind: proof step
    note: People in C return to I at the rate ω, so C has to count as infected.
    with: {I: 0, A: 0}
    vary: {S: [0, 1], C: [0, 1]}
    check: lie(I) == 0
    expect: refuted

  - id: g-hat
    says: The model meets hypothesis 2 of Theorem 2, Ĝ ≥ 0, on the simplex.
    source: Section 4.3, which applies Theorem 2
    kind: proof step
    vary: {S: [0, 1], I: [0, 1], C: [0, 1], A: [0, 1]}
    given: {in-simplex: N <= 1}
    check: G_hat >= 0
    expect: refuted

  - id: linear-bound
    says: From the first initial state of (12), I(t) stays below the bound in the proof of Theorem 2.
    source: The proof of Theorem 2
    kind: proof step
    horizon: 100
    check: always(I <= mode(slow, fast) + mode(fast, slow))
    expect: refuted

  - id: threshold
    says: The disease-free state is stable whenever the paper's reproduction number is below 1.
    source: The conclusion of section 4.3
    kind: statement
    note: With the other parameters of Table 1 it fails for 0.207533 < β < 0.993740. The paper's own β = 0.05 is below that range.
    vary: {beta: [0.01, 2]}
    given: {subcritical: R0_paper < 1}
    check: stable(dfe)
    expect: refuted

  - id: threshold-corrected
    says: With C counted as infected, the disease dies out whenever the reproduction number is below 1.
    vary: {alpha: [0.5, 1], beta: [0.01, 2], S: [0, 1], I: [0, 1], C: [0, 1], A: [0, 1]}
    given: {in-simplex: N <= 1, subcritical: r0() < 1}
    check: converges(dfe)

  - id: positivity
    says: No compartment becomes negative.
    vary: &all {alpha: [0.3, 1], mu: [0.001, 1], beta: [0.01, 5], phi: [0.01, 5], rho: [0.01, 2], gamma: [0.01, 2], omega: [0.01, 2], d: [0, 2], S: [0, 1], I: [0, 1], C: [0, 1], A: [0, 1]}
    check: always(S >= 0 and I >= 0 and C >= 0 and A >= 0)

  - id: population-bound
    says: The population never exceeds the larger of its initial size and 1.
    vary: *all
    check: always(N <= max(N(0), 1))

figures:
  - &orders
    says: Figure 4, left, redrawn. The time span is ours.
    plot: S
    to: 500
    method: pece
    step: 2^-6
    runs: [{alpha: 0.8}, {alpha: 0.85}, {alpha: 0.9}, {alpha: 0.95}, {alpha: 1}]
  - <<: *orders
    says: Figure 4, right, redrawn.
    plot: I + C + A
  - <<: *orders
    says: Figure 5 redrawn against time, from the eight initial states (S, I, C, A) of (12).
    plot: I + C + A
    runs:
      - {S: 0.8, I: 0.1, C: 0.1, A: 0}
      - {S: 0.4, I: 0.2, C: 0.2, A: 0.2}
      - {S: 0.7, I: 0.1, C: 0.1, A: 0.1}
      - {S: 0.5, I: 0.1, C: 0.2, A: 0.2}
      - {S: 0.9, I: 0.05, C: 0.05, A: 0}
      - {S: 0.6, I: 0.2, C: 0.1, A: 0.1}
      - {S: 0.55, I: 0.25, C: 0.1, A: 0.1}
      - {S: 0.75, I: 0.1, C: 0.1, A: 0.05}
