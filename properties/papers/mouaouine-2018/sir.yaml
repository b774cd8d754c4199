title: SIR model with nonlinear incidence
source: Mouaouine et al., A fractional order SIR epidemic model with nonlinear incidence rate (2018)

equations:
  S: Lambda - mu*S - incidence
  I: incidence - a*I
order: alpha
infected: [I]

parameters: {alpha: 0.9, Lambda: 0.9, mu: 0.1, beta: 0.1, d: 0.01, r: 0.5, alpha1: 0.1, alpha2: 0.02, alpha3: 0.003}
initial: {S: 10, I: 1}   # ours: the paper gives none

let:
  a: mu + d + r
  D(S, I): 1 + alpha1*S + alpha2*I + alpha3*S*I
  incidence: beta*S*I/D(S, I)
  N: S + I
  S0: Lambda/mu
  R0: beta*Lambda/((mu + alpha1*Lambda)*a)
  b: beta - alpha1*a + alpha2*mu - alpha3*Lambda
  S_printed: 2*(a + alpha2*Lambda)/(b + sqrt(b^2 + 4*alpha3*mu*(a + alpha2*Lambda)))
  Se: endemic(S)
  Ie: endemic(I)
  by_S: beta*I*(1 + alpha2*I)/D(S, I)^2
  by_I: beta*S*(1 + alpha1*S)/D(S, I)^2
  slack: beta*S*I*(alpha2 + alpha3*S)/D(S, I)^2
  Phi(x): x - 1 - log(x)
  L0: S0/(1 + alpha1*S0)*Phi(S/S0) + I
  L0_bound: -mu*(S - S0)^2/((1 + alpha1*S0)*S) + a*(R0 - 1)*I
  L1(weight): weight/D(Se, Ie)*Se*Phi(S/Se) + Ie*Phi(I/Ie)
  # The product of the three ratios is 1, so their sum is at least 3.
  ratios: D(S, Ie)*Se/(D(Se, Ie)*S) + D(S, I)/D(S, Ie) + D(Se, Ie)*S/(D(S, I)*Se)
  L1_final(weight): >-
    -mu*weight*(S - Se)^2/(D(Se, Ie)*S) + a*Ie*(3 - ratios)
    - a*(alpha2 + alpha3*S)*(1 + alpha1*S)*(I - Ie)^2/(D(S, I)*D(S, Ie))
  distance: max(abs(S - S0), I)

claims:
  - id: r0-formula
    says: The reproduction number is βΛ/((μ + α₁Λ)(μ + d + r)).
    source: Section 3
    note: Our copy has a small λ in the denominator, which is defined nowhere; we read Λ.
    vary: &rates {Lambda: [0.1, 10], mu: [0.005, 1], beta: [0.001, 2], r: [0.01, 2], alpha1: [0, 1], alpha2: [0, 2], alpha3: [0, 1]}
    check: r0() == R0

  - id: printed-first-example
    says: The first example has R0 = 0.7765 and the disease-free equilibrium (9, 0).
    source: Section 5
    check: printed(r0(), 0.7765) and dfe(S) == 9

  - id: printed-second-example
    says: With β = 0.2, R0 = 1.5531.
    source: Section 5
    with: {beta: 0.2}
    check: printed(r0(), 1.5531)

  - id: linear-growth
    says: With bilinear incidence the right-hand side grows at most linearly, as Lemma 2.1 requires; tried with the generous bound 1 + 100‖X‖.
    source: The proof of Theorem 2.2, case 4
    kind: proof step
    note: The term βSI is quadratic, so every bound fails far enough out. Existence still follows from the bound on the population.
    with: {beta: 0.2, alpha1: 0, alpha2: 0, alpha3: 0}
    vary: {S: [0, 1e6], I: [0, 1e6]}
    check: abs(lie(S)) + abs(lie(I)) <= 1 + 100*(S + I)
    expect: refuted

  - id: defined-everywhere
    says: The right-hand side is defined on all of the plane, as Lemma 2.1 requires, so its denominator keeps its sign.
    source: The proof of Theorem 2.2
    kind: proof step
    note: It is defined on the orthant, which is all that is needed.
    vary: {S: [-100, 100], I: [-100, 100]}
    check: D(S, I) > 0
    expect: refuted

  - id: positivity-and-bound
    says: Solutions stay nonnegative, and N(t) ≤ N(0) + Λ/μ.
    source: Theorem 2.2
    vary: {<<: *rates, alpha: [0.3, 1], S: [0, 100], I: [0, 100]}
    check: always(S >= 0 and I >= 0 and N <= N(0) + S0)

  - id: equilibria
    says: There is no endemic equilibrium for R0 < 1, and exactly one for R0 > 1.
    source: Theorem 3.1
    vary: *rates
    check: (R0 < 1 and endemic_count() == 0) or (R0 > 1 and endemic_count() == 1)

  - id: endemic-formula
    says: The endemic equilibrium is given by the printed formula.
    source: Theorem 3.1
    vary: *rates
    given: &endemic {supercritical: R0 > 1}
    check: Se == S_printed and Ie == (Lambda - mu*S_printed)/a

  - id: jacobian
    says: The printed Jacobian is that of the system.
    source: Equation (7)
    vary: &everywhere {<<: *rates, S: [0.01, 200], I: [0.01, 200]}
    check: diff(lie(S), S) == -mu - by_S and diff(lie(S), I) == -by_I and diff(lie(I), S) == by_S and diff(lie(I), I) == by_I - a

  - id: eigenvalues-at-dfe
    says: At the disease-free state the Jacobian is triangular, with eigenvalues −μ and a(R0 − 1).
    source: The proof of Theorem 3.2
    with: {S: S0, I: 0}
    vary: *rates
    check: diff(lie(I), S) == 0 and diff(lie(S), S) == -mu and diff(lie(I), I) == a*(R0 - 1)

  - id: coefficients
    says: At an endemic equilibrium the characteristic coefficients a₁ and a₂ of the Jacobian (7) are as printed, and positive.
    source: The text before Theorem 3.3
    note: Any positive (S, I) is the endemic equilibrium for the β used here, so this covers all of them.
    with: {beta: "a*D(S, I)/S"}
    vary: {mu: [0.005, 1], r: [0.01, 2], alpha1: [0, 1], alpha2: [0, 2], alpha3: [0, 1], S: [0.01, 200], I: [0.01, 200]}
    check: mu + by_S + a - by_I == mu + by_S + slack > 0 and (mu + by_S)*(a - by_I) + by_S*by_I == a*by_S + mu*slack > 0

  - id: local-stability
    says: The disease-free state is stable for R0 < 1; for R0 > 1 it is unstable and the endemic one is stable.
    source: Theorems 3.2 and 3.3
    vary: {<<: *rates, alpha: [0.1, 1]}
    check: (R0 < 1 and stable(dfe)) or (R0 > 1 and not stable(dfe) and stable(endemic))

  - id: lyapunov-dfe
    says: The derivative of L₀ along the field is at most the printed bound.
    source: The proof of Theorem 4.1
    vary: *everywhere
    check: lie(L0) <= L0_bound

  - id: lyapunov-dfe-positive
    says: L₀ is nonnegative.
    source: The proof of Theorem 4.1
    vary: *everywhere
    check: L0 >= 0

  - id: lyapunov-dfe-equality
    says: At R0 = 1 and S = S₀ the derivative of L₀ is zero whatever I is.
    source: The "if and only if" in the proof of Theorem 4.1
    kind: proof step, harmless
    note: The derivative is negative there. Only the other direction is used, and that is true.
    with: {beta: (mu + alpha1*Lambda)*a/Lambda, S: S0}
    vary: {I: [0, 100]}
    check: lie(L0) == 0
    expect: refuted

  - id: chain-rule-bound
    says: Along trajectories the Caputo derivative of L₀ is at most its derivative along the field.
    source: The first step in the proof of Theorem 4.1
    vary: {alpha: [0.3, 0.95], S: [1, 20], I: [0.1, 10], t: [0.1, 50]}
    check: at(t, caputo(L0) - lie(L0)) <= 0

  - id: lyapunov-endemic
    says: The derivative of L₁ along the field is never positive, with the printed factor 1 + α₂S*.
    source: The proof of Theorem 4.2
    kind: proof step
    note: The factor should be 1 + α₂I*. With it the calculation is exact, so the theorem is not refuted.
    vary: *everywhere
    given: *endemic
    check: lie(L1(1 + alpha2*Se)) <= 0
    expect: refuted

  - id: lyapunov-endemic-bound
    says: At the second example's parameters, the derivative of the printed L₁ is at most the final expression of the calculation.
    source: The proof of Theorem 4.2
    kind: proof step
    with: {beta: 0.2}
    vary: {S: [0.01, 20], I: [0.01, 20]}
    check: lie(L1(1 + alpha2*Se)) <= L1_final(1 + alpha2*Se)
    expect: refuted

  - id: lyapunov-endemic-corrected
    says: With the factor 1 + α₂I*, the derivative of L₁ along the field equals the final expression.
    note: Λ and β are chosen to make any positive (S*, I*) the equilibrium.
    with: {Lambda: mu*Se + a*Ie, beta: "a*D(Se, Ie)/Se"}
    vary: {mu: [0.005, 1], r: [0.01, 2], alpha1: [0, 1], alpha2: [0, 2], alpha3: [0, 1], Se: [0.01, 200], Ie: [0.01, 200], S: [0.01, 200], I: [0.01, 200]}
    check: lie(L1(1 + alpha2*Ie)) == L1_final(1 + alpha2*Ie)

  - id: lyapunov-endemic-corrected-sign
    says: With the factor 1 + α₂I*, the derivative of L₁ along the field is never positive.
    vary: *everywhere
    given: *endemic
    check: lie(L1(1 + alpha2*Ie)) <= 0

  - id: global-stability
    says: Solutions tend to the disease-free state for R0 < 1, and to the endemic one for R0 > 1.
    source: Theorems 4.1 and 4.2
    note: This tests the conclusions. The step by LaSalle's principle is not checked, and R0 = 1 cannot be decided numerically.
    vary: {<<: *rates, alpha: [0.3, 1], S: [0, 100], I: [0.001, 100]}
    check: (R0 < 1 and converges(dfe)) or (R0 > 1 and converges(endemic))

  - id: small-order-is-faster
    says: The smaller α is, the faster the model converges; so a lower order is nearer to the equilibrium at t = 100.
    source: Section 5
    kind: statement
    note: Without infection the distance is E_α(−μt^α), so two orders can be compared in one claim. A small order leads only at first.
    with: {I: 0}
    vary: {alpha: [0.1, 0.5], higher: [0.6, 1]}
    check: at(100, distance) <= distance*ml(higher, 1, -mu*100^higher)
    expect: refuted

figures:
  - &orders
    says: The first example, β = 0.1. The paper gives no initial state, and our copy has no figures, so the start, the orders and the span are ours.
    plot: S
    to: 200
    runs: [{alpha: 0.1}, {alpha: 0.4}, {alpha: 0.7}, {alpha: 0.9}, {alpha: 1}]
  - <<: *orders
    says: The second example, β = 0.2.
    with: {beta: 0.2}
    plot: I
