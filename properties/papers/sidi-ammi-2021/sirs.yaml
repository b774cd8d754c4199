title: SIRS model with general incidence
source: Sidi Ammi, Tahiri and Torres, Mathematics in Computer Science 15 (2021) 91

equations:
  S: Lambda - mu*S - incidence + lambda*R
  I: incidence - a*I
  R: r*I - (mu + lambda)*R
order: alpha
infected: [I]

parameters: {alpha: 0.85, Lambda: 0.8, mu: 0.1, lambda: 0.5, beta: 0.1, r: 0.5, k1: 0.1, k2: 0.02, k3: 0.003}
initial: {S: 10, I: 1, R: 1}

let:
  a: mu + r
  c: a*(mu + lambda) - lambda*r
  D(S, I): 1 + k1*S + k2*I + k3*S*I
  incidence: beta*S*I/D(S, I)
  N: S + I + R
  S0: Lambda/mu
  R0: beta*Lambda/((mu + Lambda*k1)*a)

  # Theorem 8. The printed discriminant has factor = 1, and the right one has mu + lambda.
  b: beta*c - k1*a*c - k3*a*Lambda*(mu + lambda) + k2*a*mu*(mu + lambda)
  Delta(factor): b^2 + 4*k3*a*mu*factor*(a*c + k2*a*Lambda*(mu + lambda))
  S_formula(factor): (sqrt(Delta(factor)) - b)/(2*k3*a*mu*(mu + lambda))
  Se: endemic(S)
  Ie: endemic(I)
  Re: endemic(R)

  # Theorem 10.
  P: beta*I*(1 + k2*I)/D(S, I)^2
  Q: beta*S*(1 + k1*S)/D(S, I)^2
  a1: a + 2*mu + lambda + P - Q
  a2: mu*a + (mu + lambda)*mu + (mu + lambda)*a + (a + mu + lambda)*P - (2*mu + lambda)*Q
  a3: (mu + lambda)*mu*a + c*P - (mu + lambda)*mu*Q

  # Theorems 11 and 12.
  Psi(x): x - 1 - log(x)
  L0: S0/(1 + k1*S0)*Psi(S/S0) + I + (lambda/r*R^2/2 + lambda/(4*mu)*(N - S0)^2/2)/(S0*(1 + k1*S0))
  L0_bound: >-
    a*(R0 - 1)*I - (mu*(S - S0)^2/S + lambda*R*(S0 - S)^2/(S0*S) + lambda/S0*(R - (N - S0)/2)^2
    + lambda*(mu + lambda)*R^2/(S0*r))/(1 + k1*S0)
  L(factor, weight): >-
    factor/D(Se, Ie)*(Se^2*Psi(S/Se) + lambda/(4*mu)*(N - Se - Ie - Re)^2 + lambda/(2*r)*(R - Re)^2) + weight*Psi(I/Ie)
  ratios: D(S, Ie)*Se/(D(Se, Ie)*S) + D(S, I)/D(S, Ie) + D(Se, Ie)*S/(D(S, I)*Se)
  L_exact: >-
    (1 + k2*Ie)/D(Se, Ie)*((lambda*Re - mu*Se - lambda*R)*(S - Se)^2/S - lambda/2*(N - Se - Ie - Re)^2
    + lambda*(R - Re)*(N - Se - Ie - Re) - lambda*(2 + (mu + lambda)/r - 1)*(R - Re)^2)
    + a*Se*Ie*(3 - ratios) - a*Se*(k2 + k3*S)*(1 + k1*S)*(I - Ie)^2/(D(S, I)*D(S, Ie))
  condition_8: Re <= mu/lambda*Se
  bound_9: >-
    1 + (k3*a*beta*Lambda^2*(lambda^2*r + a*(mu + r))*(mu + r)*(mu + lambda) + k1*a^2*beta*lambda^2*r*(mu + lambda)^2
    + k1*a*beta*(a^2*(mu + lambda)^2 + lambda^2*r^2)*(mu + lambda) + beta*(mu + r)*sqrt(Delta(1)))
    /(lambda^2*k3*a*(mu + r)^2*(mu + lambda)*(mu + k1*Lambda))

claims:
  - id: positivity-and-bound
    says: Solutions stay nonnegative, and N(t) ≤ N(0) + Λ/μ.
    source: Theorem 7
    note: The proof uses Corollary 6, which is false, and linear growth, which fails for bilinear incidence. The conclusion stands.
    vary: &starts {Lambda: [0.1, 10], mu: [0.005, 1], lambda: [0.0001, 2], beta: [0.001, 2], r: [0.01, 2], k1: [0, 1], k2: [0, 2], k3: [0, 1], alpha: [0.3, 1], S: [0, 100], I: [0.001, 100], R: [0, 100]}
    check: always(S >= 0 and I >= 0 and R >= 0 and N <= N(0) + S0)

  - id: r0-formula
    says: The reproduction number is βΛ/((μ + Λk₁)(μ + r)), and the disease-free equilibrium is (Λ/μ, 0, 0).
    source: Section 4 and Theorem 8 (i)
    vary: &rates {Lambda: [0.1, 10], mu: [0.005, 1], lambda: [0.0001, 2], beta: [0.001, 2], r: [0.01, 2], k1: [0, 1], k2: [0, 2], k3: [0, 1]}
    check: r0() == R0 and dfe(S) == S0

  - id: endemic-unique
    says: For R0 > 1 there is exactly one endemic equilibrium, with I* and R* following from S* as printed.
    source: Theorem 8 (ii)
    vary: *rates
    given: &endemic {supercritical: R0 > 1}
    check: endemic_count() == 1 and Ie == (mu + lambda)*(Lambda - mu*Se)/c and Re == r*(Lambda - mu*Se)/c

  - id: endemic-formula
    says: S* is given by the printed formula.
    source: Theorem 8 (ii)
    kind: misprint
    note: The second term of Δ lacks the factor μ + λ. The formula is also undefined at k₃ = 0.
    vary: {<<: *rates, k3: [0.001, 1]}
    given: *endemic
    check: Se == S_formula(1)
    expect: refuted

  - id: endemic-formula-corrected
    says: With the factor μ + λ in Δ, the formula gives S*.
    vary: {<<: *rates, k3: [0.001, 1]}
    given: *endemic
    check: Se == S_formula(mu + lambda)

  - id: jacobian
    says: The printed Jacobian is that of the system.
    source: Equation (6)
    vary: &everywhere {<<: *rates, S: [0.01, 200], I: [0.01, 200], R: [0.01, 200]}
    check: >-
      diff(lie(S), S) == -mu - P and diff(lie(S), I) == -Q and diff(lie(S), R) == lambda and
      diff(lie(I), S) == P and diff(lie(I), I) == Q - a and diff(lie(R), I) == r and diff(lie(R), R) == -(mu + lambda)

  - id: characteristic-polynomial
    says: The coefficients a₁, a₂ and a₃ are those of the Jacobian's characteristic polynomial.
    source: The proof of Theorem 10
    vary: {<<: *everywhere, xi: [-5, 5]}
    check: (xi + mu + lambda)*((xi + mu + P)*(xi + a - Q) + P*Q) - lambda*P*r == xi^3 + a1*xi^2 + a2*xi + a3

  - id: dfe-locally-stable
    says: For R0 < 1 the disease-free equilibrium is locally stable.
    source: Theorem 9
    vary: {<<: *rates, alpha: [0.1, 1]}
    given: {subcritical: R0 < 1}
    check: stable(dfe)

  - id: endemic-locally-stable
    says: For R0 > 1 the endemic equilibrium is locally stable.
    source: Theorem 10
    vary: {<<: *rates, alpha: [0.1, 1]}
    given: *endemic
    check: stable(endemic)

  - id: routh-hurwitz-case-i
    says: At every endemic equilibrium a₁, a₂, a₃ and a₁a₂ − a₃ are positive, so case (i) always applies.
    source: Theorem 10, whose proof lists the cases but does not show that one applies
    note: Any positive (S, I) belongs to the endemic equilibrium for the β used here, so this covers all of them.
    with: &at-equilibrium {beta: "a*D(S, I)/S"}
    vary: &equilibria {mu: [0.005, 1], lambda: [0.0001, 2], r: [0.01, 2], k1: [0, 1], k2: [0, 2], k3: [0, 1], S: [0.01, 200], I: [0.01, 200]}
    check: a1 > 0 and a2 > 0 and a3 > 0 and a1*a2 > a3

  - id: routh-hurwitz-other-cases
    says: Where one of the cases (ii) to (v) applies to this model, its conclusion is right.
    source: The proof of Theorem 10
    note: None of them ever applies.
    with: *at-equilibrium
    vary: *equilibria
    given: {case-ii-to-v: a1*a2 <= a3 or a1 < 0 or a3 <= 0}
    check: a1 >= 0
    expect: vacuous

  - id: lyapunov-dfe
    says: The derivative of L₀ along the field is at most the printed bound.
    source: The proof of Theorem 11
    vary: *everywhere
    check: lie(L0) <= L0_bound

  - id: lyapunov-endemic-as-printed
    says: Under condition (8), the derivative of L* along the field is never positive, with the weight S*²I* as printed.
    source: The proof of Theorem 12
    kind: misprint
    note: The next line of the proof uses the weight S*I*.
    with: {mu: 0.02, lambda: 0.001}
    vary: {S: [0.01, 200], I: [0.01, 200], R: [0.01, 200]}
    given: {condition-8: condition_8}
    check: lie(L(1 + k2*Se, Se^2*Ie)) <= 0
    expect: refuted

  - id: lyapunov-endemic-factor
    says: The same with the weight S*I*, keeping the printed factor 1 + k₂S*.
    source: The proof of Theorem 12
    kind: proof step
    note: The factor should be 1 + k₂I*. With it the calculation is exact, so the theorem is not refuted.
    vary: *everywhere
    given: &both {supercritical: R0 > 1, condition-8: condition_8}
    cases: 10000
    check: lie(L(1 + k2*Se, Se*Ie)) <= 0
    expect: refuted

  - id: lyapunov-endemic-corrected
    says: With the weight S*I* and the factor 1 + k₂I*, the derivative of L* along the field is never positive under condition (8).
    vary: *everywhere
    given: *both
    check: lie(L(1 + k2*Ie, Se*Ie)) <= 0

  - id: lyapunov-endemic-identity
    says: With both corrections, that derivative is exactly a sum of terms that condition (8) makes nonpositive.
    note: Λ and β are chosen to make any positive (S*, I*) part of the equilibrium.
    with: &any-equilibrium {Re: r*Ie/(mu + lambda), Lambda: mu*(Se + Ie + Re), beta: "a*D(Se, Ie)/Se"}
    vary: &any-state {<<: *equilibria, R: [0.01, 200], Se: [0.01, 200], Ie: [0.01, 200]}
    check: lie(L(1 + k2*Ie, Se*Ie)) == L_exact

  - id: lyapunov-endemic-any-equilibrium
    says: With both corrections and under condition (8), the derivative is never positive, wherever the equilibrium lies.
    note: This reaches equilibria with I* far above S*, at which the Lyapunov function really needs condition (8).
    with: *any-equilibrium
    vary: *any-state
    given: {condition-8: condition_8}
    check: lie(L(1 + k2*Ie, Se*Ie)) <= 0

  - id: dfe-globally-stable
    says: For R0 < 1 every solution tends to the disease-free equilibrium.
    source: Theorem 11
    note: This tests the conclusion. The step by LaSalle's principle is not checked, and R0 = 1 cannot be decided numerically.
    vary: *starts
    given: {subcritical: R0 < 1}
    check: converges(dfe)

  - id: endemic-globally-stable
    says: For R0 > 1 and under condition (8), every solution with some infection tends to the endemic equilibrium.
    source: Theorem 12 and Corollary 13
    vary: *starts
    given: *both
    check: converges(endemic)

  - id: conditions-equivalent
    says: Condition (8) is equivalent to condition (9).
    source: The text after Theorem 12
    kind: statement
    vary: {mu: [0.005, 0.06], lambda: [0.001, 2]}
    given: *endemic
    check: (condition_8 and R0 <= bound_9) or (not condition_8 and R0 > bound_9)
    expect: refuted

  - id: bound-diverges
    says: The bound in (9) grows without limit as λ tends to 0; in the second example it exceeds 1/λ².
    source: Equation (10)
    with: {mu: 0.02}
    vary: {lambda: [1e-8, 0.01]}
    check: bound_9 > 1/lambda^2

  - id: printed-first-example
    says: The first example has R0 = 0.7407 and the disease-free equilibrium (8, 0, 0).
    source: Section 6
    check: printed(r0(), 0.7407) and dfe(S) == 8

  - id: printed-second-example
    says: With μ = 0.02, R0 = 1.5385.
    source: Section 6
    with: &second {mu: 0.02}
    check: printed(r0(), 1.5385)

  - id: printed-r-star
    says: In the second example R* = 0.552.
    source: Section 6
    kind: printed number
    note: The misprinted Δ does not give it either.
    with: *second
    check: printed(Re, 0.552)
    expect: refuted

  - id: printed-bound
    says: In the second example μS*/λ = 21.8944.
    source: Section 6
    kind: printed number
    with: *second
    check: printed(mu/lambda*Se, 21.8944)
    expect: refuted

  - id: example-meets-condition-8
    says: The second example satisfies condition (8), so Theorem 12 applies to it.
    source: Section 6
    kind: statement
    note: With these parameters (8) needs λ ≤ 0.0088. The trajectory converges all the same.
    with: *second
    check: condition_8
    expect: refuted

  - id: example-equilibrium
    says: The second example's endemic equilibrium is (19.7014, 10.3483, 9.9503), and its trajectory tends to it.
    with: *second
    check: printed(Se, 19.7014) and printed(Ie, 10.3483) and printed(Re, 9.9503) and converges(endemic)

  - id: distance-at-lowest-order
    says: At α = 0.85 and t = 100, the second example is 7.56 away from the equilibrium in I and R together.
    with: *second
    check: printed(at(100, abs(I - Ie) + abs(R - Re)), 7.56)

  - id: fastest-order
    says: The second example converges fastest at α = 0.85; so at t = 100 no order is much nearer to the equilibrium than that one, which is 7.56 away in I and R together.
    source: Section 6
    kind: statement
    note: The distance falls steadily as α rises to 1. Our copy has no figures, so we do not know which orders were compared.
    with: *second
    vary: {alpha: [0.85, 1]}
    check: at(100, abs(I - Ie) + abs(R - Re)) >= 7
    expect: refuted

figures:
  - &orders
    says: The first example, as in Figure 1. Our copy has no figures, so the orders and the span are ours.
    plot: I
    to: 60
    runs: [{alpha: 0.85}, {alpha: 0.9}, {alpha: 0.95}, {alpha: 1}]
  - <<: *orders
    says: The second example, μ = 0.02, as in Figure 2.
    with: {mu: 0.02}
    to: 400
