title: SEIR model with general incidence and treatment
source: Karaoğlu, Commun. Fac. Sci. Univ. Ank. Ser. A1 73 (2024) 285

equations:
  S: lambda - f(S, I) - mu*S
  E: f(S, I) - eta*E + p*T(I)
  I: beta*E - (theta + mu)*I - T(I)
order: alpha
infected: [E, I]

# Table 1.
parameters: {alpha: 0.9, lambda: 792.8571, mu: 1/70, beta: 0.00368, r: 0.01, q: 0.2, p: 1 - q, theta: 0.2, w: 0.005, r1: 0.5, r2: 0.1, gamma: 0.1, alpha1: 0.01, alpha2: 0.01}
initial: {S: 5000, E: 20000, I: 0}

let:
  bilinear(S, I): w*S*I
  beddington(S, I): gamma*S*I/(1 + alpha1*S + alpha2*I)
  quadratic(I): r1*I^2/(1 + r2*I)
  saturated(I): r1*I/(1 + r2*I)
  f(S, I): bilinear(S, I)
  T(I): quadratic(I)

  eta: beta + mu + r
  S0: lambda/mu
  f_S(S, I): diff(f(S, I), S)
  f_I(S, I): diff(f(S, I), I)
  slope(I): diff(T(I), I)
  losses: eta*(theta + mu) + (beta*q + mu + r)*slope(0)
  R0: beta*f_I(S0, 0)/losses
  H1_to_H4: >-
    f(S, I) > 0 and f(0, I) == 0 and f(S, 0) == 0 and f_S(S, I) > 0 and f_I(S, I) > 0
    and f_S(S, 0) == 0 and f_I(S, 0) > 0 and f(S, I)/I <= f_I(S, 0)
  H5: T(0) == 0 and slope(I) > 0
  H6: T(I)/I - slope(I) <= 0

  # Lemma 3 and Theorem 2.
  F(I): (theta + mu)*I + T(I)
  g(I): lambda*beta - eta*F(I) + beta*p*T(I)
  S_of(I): g(I)/(beta*mu)
  H(I): f(S_of(I), I) - eta/beta*F(I) + p*T(I)
  H_slope(I): diff(H(I), I)
  top: lambda*beta/(eta*(theta + mu))
  # The root of g for the quadratic treatment, which solves g2*I^2 + g1*I = lambda*beta.
  g2: eta*(theta + mu)*r2 + (eta - beta*p)*r1
  g1: eta*(theta + mu) - lambda*beta*r2
  I0: (sqrt(g1^2 + 4*g2*lambda*beta) - g1)/(2*g2)

  # Theorems 4 and 5.
  V: beta*E + eta*I
  Se: endemic(S)
  Ee: endemic(E)
  Ie: endemic(I)
  volterra(x, y): x - y - y*log(x/y)
  L: volterra(S, Se) + volterra(E, Ee) + p*volterra(I, Ie)
  fr: f(S, I)/f(Se, Ie)
  Tr: T(I)/T(Ie)
  L_final: >-
    f(Se, Ie)*((1 - Se/S)*(1 - fr) + (1 - Ee/E)*(fr - E/Ee)) + mu*Se*(2 - S/Se - Se/S)
    + p*T(Ie)*(Ee/E - Ie/I)*(E/Ee - Tr) + p*(theta + mu)*Ie*(2 - I/Ie - Ie/I)

claims:
  - id: bilinear-meets-h1-to-h4
    says: The bilinear incidence satisfies H1 to H4.
    source: Section 5
    vary: {w: [1e-6, 1], S: [0.001, 1e6], I: [0.001, 1e6]}
    check: H1_to_H4

  - id: beddington-meets-h1-to-h4
    says: The Beddington-DeAngelis incidence satisfies H1 to H4.
    source: Section 5
    with: &second {"f(S, I)": "beddington(S, I)"}
    vary: {gamma: [0.001, 1], alpha1: [0, 1], alpha2: [0, 1], S: [0.001, 1e6], I: [0.001, 1e6]}
    check: H1_to_H4

  - id: quadratic-meets-h5-and-h6
    says: The quadratic treatment satisfies H5 and H6 for I > 0.
    source: Section 5
    vary: &treatments {r1: [0.001, 10], r2: [0, 10], I: [0.001, 1e6]}
    check: H5 and H6

  - id: h5-at-zero
    says: The quadratic treatment has T′ > 0 at I = 0 as well, as H5 asks.
    source: H5, which our copy prints as T′(I)/I > 0 for I ≥ 0
    kind: end point, or our transcription
    vary: {I: [0, 100]}
    check: H5
    expect: refuted

  - id: saturated-meets-h5
    says: The saturated treatment satisfies H5.
    with: {T(I): saturated(I)}
    vary: *treatments
    check: H5

  - id: saturated-meets-h6
    says: The saturated treatment satisfies H6, so that uniqueness may be invoked for it.
    source: The last example of section 5
    kind: outside the hypotheses
    note: The paper does not claim H6 for it outright. T(I)/I falls as I grows.
    with: {T(I): saturated(I)}
    vary: {I: [0.001, 1000]}
    check: H6
    expect: refuted

  - id: positivity
    says: Solutions stay nonnegative, for the first example's incidence and treatment.
    source: Theorem 1
    note: The proof uses Corollary 1, which is false. For a general f that meets only H1, the theorem is not checked.
    vary: {alpha: [0.5, 1], w: [1e-6, 0.01], S: [0, 1e5], E: [0, 1e5], I: [0, 1000]}
    check: always(S >= 0 and E >= 0 and I >= 0)

  - id: r0-formula
    says: Formula (5) is the next-generation number, also where T′(0) is not zero.
    source: Equation (5)
    with: &third {"f(S, I)": "beddington(S, I)", T(I): saturated(I)}
    vary: &rates {lambda: [10, 1000], mu: [0.005, 0.5], beta: [0.001, 1], r: [0, 1], q: [0, 1], theta: [0, 1], r1: [0.001, 10], r2: [0.001, 1], gamma: [0.001, 1]}
    check: r0() == R0

  - id: slope-of-h-at-zero
    says: H′(0) is a positive multiple of R0 − 1, as printed.
    source: Equation (12)
    with: *third
    vary: *rates
    check: H_slope(0) == losses/beta*(R0 - 1)

  - id: jacobian
    says: The printed Jacobian at the disease-free state is that of the system.
    source: Equation (14)
    with: {<<: *third, S: S0, E: 0, I: 0}
    vary: *rates
    check: >-
      diff(lie(S), S) == -mu and diff(lie(S), I) == -f_I(S0, 0) and diff(lie(E), S) == 0 and diff(lie(E), E) == -eta
      and diff(lie(E), I) == f_I(S0, 0) + p*slope(0) and diff(lie(I), E) == beta and diff(lie(I), I) == -(theta + mu + slope(0))

  - id: local-stability
    says: The disease-free equilibrium is locally stable for R0 < 1, and unstable for R0 > 1.
    source: Theorem 3
    with: *third
    vary: {<<: *rates, alpha: [0.1, 1]}
    check: (R0 < 1 and stable(dfe)) or (R0 > 1 and not stable(dfe))

  - id: lemma-3-value
    says: At I = λβ/(η(θ + μ)), g is −(μ + r + q)T(I).
    source: The proof of Lemma 3
    kind: misprint
    note: q should be βq. The sign, and so the lemma, stands.
    check: g(top) == -(mu + r + q)*T(top)
    expect: refuted

  - id: lemma-3-value-corrected
    says: At I = λβ/(η(θ + μ)), g is −(μ + r + βq)T(I).
    vary: *rates
    check: g(top) == -(mu + r + beta*q)*T(top)

  - id: slope-of-h
    says: The derivative of H is f_I − (η/β)F′ + pT′.
    source: Equation (11)
    kind: proof step
    note: S depends on I, so the term f_S·dS/dI is missing. It vanishes at I = 0, so equation (12) stands.
    vary: {I: [0, 29]}
    check: H_slope(I) == f_I(S_of(I), I) - eta/beta*diff(F(I), I) + p*slope(I)
    expect: refuted

  - id: slope-of-h-corrected
    says: The derivative of H is that expression plus f_S·dS/dI.
    with: *second
    vary: {I: [0, 29], gamma: [0.001, 1]}
    check: H_slope(I) == f_I(S_of(I), I) - eta/beta*diff(F(I), I) + p*slope(I) + f_S(S_of(I), I)*diff(S_of(I), I)

  - id: identity-at-i0
    says: At the root I₀ of g, (μ/β)(θ + μ)I₀ + ((μ + r)/β + q)T(I₀) = λ.
    source: The proof of Theorem 2
    kind: misprint
    note: The first factor should be η/β.
    check: mu/beta*(theta + mu)*I0 + ((mu + r)/beta + q)*T(I0) == lambda
    expect: refuted

  - id: identity-at-i0-corrected
    says: At the root I₀ of g, (η/β)(θ + μ)I₀ + ((μ + r)/β + q)T(I₀) = λ.
    vary: *rates
    check: eta/beta*(theta + mu)*I0 + ((mu + r)/beta + q)*T(I0) == lambda

  - id: constructed-pair-meets-hypotheses
    says: The incidence wSI(1 − I/(1 + I²)) and the treatment I + I²/100 satisfy H1 to H6.
    with: &constructed {"f(S, I)": w*S*I*(1 - I/(1 + I^2)), T(I): I + I^2/100, mu: 1, beta: 1, r: 1, theta: 1, q: 0.5}
    vary: {S: [0.001, 1e4], I: [0.001, 1e4]}
    check: H1_to_H4 and H5 and H6

  - id: uniqueness
    says: Under H1 to H6, there is exactly one endemic equilibrium when R0 > 1.
    source: Theorem 2
    kind: statement, by a constructed counterexample
    note: The incidence and the treatment are constructed; the parameters are found by search. H4 bounds f/I, and uniqueness needs it to be nonincreasing.
    with: *constructed
    vary: {lambda: [100, 2000], w: [0.001, 0.1]}
    given: &endemic {supercritical: R0 > 1}
    check: endemic_count() == 1
    expect: refuted

  - id: uniqueness-corrected
    says: Where f/I does not increase with I, as for the paper's own incidences, there is exactly one.
    with: {"f(S, I)": "beddington(S, I)"}
    vary: {<<: *rates, alpha1: [0, 0.1], alpha2: [0, 0.1]}
    given: *endemic
    check: endemic_count() == 1

  - id: lyapunov-dfe
    says: The derivative of V = βE + ηI is at most a positive multiple of (R0 − 1)I at every state.
    source: Inequality (17)
    kind: proof step
    note: It needs S ≤ S₀. From larger S the trajectories tested still converge.
    with: &subcritical {w: 5e-6}
    vary: {S: [0, 1e7], E: [0, 1e5], I: [0, 1000]}
    check: lie(V) <= I*losses*(R0 - 1)
    expect: refuted

  - id: lyapunov-dfe-corrected
    says: The bound holds wherever S ≤ S₀.
    with: {S: share*S0}
    vary: {w: [1e-6, 0.01], share: [0, 1], E: [0, 1e5], I: [0, 1000]}
    check: lie(V) <= I*losses*(R0 - 1)

  - id: dfe-globally-stable
    says: For R0 < 1 every solution tends to the disease-free equilibrium.
    source: Theorem 4
    vary: {alpha: [0.5, 1], w: [1e-6, 5e-5], S: [0, 1e6], E: [0, 1e5], I: [0, 1000]}
    given: {subcritical: R0 < 1}
    check: converges(dfe)

  - id: theorem-4-with-saturated-treatment
    says: With the saturated treatment too, R0 < 1 leaves no endemic equilibrium.
    source: An extension of Theorem 4 that the paper does not claim
    kind: outside the hypotheses
    note: There is a backward bifurcation, with a fold at R0 = 0.3523.
    with: *third
    vary: {gamma: [0.001, 0.1]}
    given: {subcritical: R0 < 1}
    check: endemic_count() == 0
    expect: refuted

  - id: condition-18
    says: The first example meets condition (18), that f exceeds f* exactly when S exceeds S*.
    source: Theorem 5 as applied in section 5
    kind: statement
    note: No incidence can meet it, since H1 makes f vanish as I does. So Theorem 5 never applies.
    vary: &states {S: [1, 1e5], E: [1, 1e5], I: [0.001, 100]}
    check: (S - Se)*(fr - 1) >= 0
    expect: refuted

  - id: condition-19
    says: The first example meets condition (19), that f/f* lies between 1 and E/E*.
    source: Theorem 5 as applied in section 5
    kind: statement
    vary: *states
    check: (fr - 1)*(E/Ee - fr) >= 0
    expect: refuted

  - id: condition-20
    says: The first example meets condition (20), that E/E* lies on the same side of T/T* as of I/I*.
    source: Theorem 5 as applied in section 5
    kind: statement
    note: Only a linear treatment can meet it.
    vary: *states
    check: (E/Ee - I/Ie)*(E/Ee - Tr) >= 0
    expect: refuted

  - id: theorem-5
    says: Where conditions (18) to (20) hold, the endemic equilibrium is stable.
    source: Theorem 5
    note: The conditions must hold at every state. The hypothesis here is (18) at the one state (2S*, I*/1000), which no parameters satisfy.
    vary: {w: [1e-4, 0.1], r1: [0.01, 5], r2: [0.001, 1]}
    given: {condition-18: "f(2*Se, Ie/1000) > f(Se, Ie)"}
    check: stable(endemic)
    expect: vacuous

  - id: lyapunov-final-expression
    says: The derivative of L along the field equals the last expression in the proof.
    source: The proof of Theorem 5
    kind: proof step
    note: The term p(θ + μ)I*(1 − I*/I)(E/E* − 1) is dropped.
    vary: *states
    check: lie(L) == L_final
    expect: refuted

  - id: lyapunov-final-expression-corrected
    says: With that term restored, the expression is exact.
    note: λ, w and β are chosen to make any positive (S*, E*, I*) the equilibrium.
    with: {beta: F(Ie)/Ee, w: (eta*Ee - p*T(Ie))/(Se*Ie), lambda: "f(Se, Ie) + mu*Se"}
    vary: {<<: *states, Se: [1, 1e5], Ee: [1, 1e5], Ie: [0.01, 100]}
    check: lie(L) == L_final + p*(theta + mu)*Ie*(1 - Ie/I)*(E/Ee - 1)

  - id: lyapunov-first-example
    says: L is a Lyapunov function for the first example.
    source: Equation (21) with section 5
    kind: proof step
    vary: *states
    check: lie(L) <= 0
    expect: refuted

  - id: lyapunov-second-example
    says: L is a Lyapunov function for the second example.
    source: Equation (21) with section 5
    kind: proof step
    with: *second
    vary: *states
    check: lie(L) <= 0
    expect: refuted

  - id: printed-subcritical
    says: With w = 5e-6, S₀ = 55500 and R0 = 0.1704.
    source: Section 5
    with: *subcritical
    check: printed(dfe(S), 55500) and printed(r0(), 0.1704)

  - id: printed-r0-first-example
    says: In the first example R0 = 170.4087.
    source: Section 5
    check: printed(r0(), 170.4087)

  - id: printed-i0
    says: In the first example the root of g is 29.368.
    source: Section 5
    kind: printed number
    check: printed(I0, 29.368)
    expect: refuted

  - id: printed-first-equilibrium
    says: The first example's endemic equilibrium is (5335.5, 28455, 27.0856).
    source: Section 5
    kind: printed number
    note: I* is inaccurate, and S* and E* follow from it.
    check: printed(Ie, 27.0856) and printed(Se, 5335.5) and printed(Ee, 28455)
    expect: refuted

  - id: printed-first-equilibrium-corrected
    says: The root of g is 29.3747, and the equilibrium is (5292.55, 28479.4, 27.1041).
    check: printed(I0, 29.3747) and printed(Se, 5292.55) and printed(Ee, 28479.4) and printed(Ie, 27.1041)

  - id: printed-second-example
    says: In the second example R0 = 6.1298 and I* = 3.26.
    source: Section 5
    with: *second
    check: printed(r0(), 6.1298) and printed(Ie, 3.26)

  - id: printed-second-equilibrium
    says: In the second example S* = 53221 and E* = 1278.8.
    source: Section 5
    kind: printed number
    note: They come from the rounded I* = 3.26. The true values are 53224.6 and 1276.8.
    with: *second
    check: printed(Se, 53221) and printed(Ee, 1278.8)
    expect: refuted

  - id: first-example-stable
    says: The first example's endemic equilibrium is locally stable, and the paper's trajectory tends to it.
    source: Section 5
    note: This is by the eigenvalues, not by Theorem 5.
    vary: {alpha: [0.5, 1]}
    check: stable(endemic) and converges(endemic)

  - id: second-example-stable
    says: The second example's endemic equilibrium is locally stable, and the paper's trajectory tends to it.
    source: Section 5
    with: {<<: *second, S: 50000, E: 2000}
    vary: {alpha: [0.5, 1]}
    check: stable(endemic) and converges(endemic)

  - id: saturated-example
    says: With the saturated treatment there is one endemic equilibrium, with S about 115.
    source: Section 5
    with: *third
    check: endemic_count() == 1 and printed(Se, 115)

  - id: limited-resources-saturated
    says: With the saturated treatment, a larger r₂ gives more infected people at the equilibrium.
    source: Section 5, Figure 10
    with: *third
    vary: {r2: [0.01, 1]}
    check: diff(Ie, r2) > 0

  - id: limited-resources-quadratic
    says: The same holds with the quadratic treatment.
    with: *second
    vary: {r2: [0.01, 1]}
    check: diff(Ie, r2) > 0

  - id: treatment-success
    says: In the second example, a larger q gives fewer exposed and infected people at the equilibrium.
    source: Section 5, Figure 11
    with: *second
    vary: {q: [0, 1]}
    check: diff(Ee, q) < 0 and diff(Ie, q) < 0

  - id: treatment-success-saturated
    says: The same holds with the saturated treatment.
    with: *third
    vary: {q: [0, 1]}
    check: diff(Ee, q) < 0 and diff(Ie, q) < 0

  - id: lower-order-settles-later
    says: At t = 1000 the first example is the farther from its equilibrium the lower the order is; in E, between 100(1 − α) and 10000(1 − α).
    source: Sections 5 and 6
    vary: {alpha: [0.7, 0.99]}
    check: 100*(1 - alpha) < at(1000, abs(E - Ee)) < 10000*(1 - alpha)

figures:
  - &orders
    says: As in Figures 2 and 3, with w = 5e-6. Our copy has no figures, so the orders and the spans are ours.
    plot: E
    to: 600
    with: {w: 5e-6, S: 50000, E: 10000}
    runs: [{alpha: 0.7}, {alpha: 0.8}, {alpha: 0.9}, {alpha: 1}]
  - <<: *orders
    says: The first example, as in Figures 4 and 5.
    with: {}
  - <<: *orders
    says: The second example, as in Figures 6 and 7.
    with: {"f(S, I)": "beddington(S, I)", S: 50000, E: 2000}
  - <<: *orders
    says: The saturated treatment, as in Figures 8 and 9.
    plot: S
    to: 2000
    with: &saturated {"f(S, I)": "beddington(S, I)", T(I): saturated(I), S: 50000, E: 2000}
  - says: Limited resources, as in Figure 10.
    plot: I
    to: 2000
    with: *saturated
    runs: [{r2: 0.01}, {r2: 0.1}, {r2: 1}]
  - says: The success of treatment, as in Figure 11.
    plot: I
    to: 600
    with: {"f(S, I)": "beddington(S, I)", S: 50000, E: 2000}
    runs: [{q: 0.2}, {q: 0.5}, {q: 0.8}]
