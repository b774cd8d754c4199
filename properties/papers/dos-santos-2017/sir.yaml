title: SIR model with births and deaths
source: dos Santos, Monteiro and Vieira, Global stability of fractional SIR epidemic model (2017), section 3

equations:
  S: mu - lambda*S*I - mu*S
  I: lambda*S*I - (mu + gamma)*I
order: alpha
infected: [I]

# The paper has no numerical example, so these values are ours.
parameters: {alpha: 0.5, mu: 0.1, lambda: 0.5, gamma: 0.5}
initial: {S: 0.5, I: 0.5}

let:
  R0: lambda/(gamma + mu)
  X: S - 1
  Se: 1/R0
  Ie: mu/lambda*(R0 - 1)
  U: S - Se*log(S) + I - Ie*log(I)
  # The first component of the linear system (11), from the same initial state.
  growth: lambda - mu - gamma
  decay(rate): ml(alpha, 1, rate*t^alpha)
  x: X(0)*decay(-mu) - lambda*I(0)*(decay(growth) - decay(-mu))/(growth + mu)

claims:
  - id: constant-population
    says: The three equations of (7) keep the total at 1.
    source: System (7)
    kind: misprint
    note: The equation for I lacks the recovery term −γI, which (8) has.
    with: {R: 1 - S - I}
    vary: {S: [0, 0.5], I: [0, 0.5]}
    check: (mu - lambda*S*I - mu*S) + (lambda*S*I - mu*I) + (gamma*I - mu*R) == 0
    expect: refuted

  - id: constant-population-corrected
    says: With the recovery term, the total stays at 1.
    with: {R: 1 - S - I}
    vary: &everywhere {mu: [0.001, 1], lambda: [0.01, 10], gamma: [0.01, 5], S: [0, 1], I: [0, 1]}
    check: lie(S) + lie(I) + (gamma*I - mu*R) == 0

  - id: r0-and-dfe
    says: The reproduction number is λ/(γ + μ), and the disease-free equilibrium is (1, 0).
    source: The text after system (8)
    vary: &rates {mu: [0.001, 1], lambda: [0.01, 10], gamma: [0.01, 5]}
    check: r0() == R0 and dfe(S) == 1

  - id: endemic-formula
    says: The printed point E* is an equilibrium.
    source: The text after system (8)
    with: {S: Se, I: Ie}
    vary: *rates
    check: lie(S) == 0 and lie(I) == 0

  - id: endemic-unique
    says: For R0 > 1 it is the only endemic equilibrium.
    source: Theorem 3.3
    vary: *rates
    given: &endemic {supercritical: R0 > 1}
    check: endemic_count() == 1 and endemic(I) == Ie

  - id: axis-invariant
    says: The axis S = 0 is invariant.
    source: The proof of Theorem 3.1
    kind: proof step, harmless
    note: Births carry the solution into the interior, which serves the theorem just as well.
    with: {S: 0}
    vary: {I: [0, 1]}
    check: always(S == 0)
    horizon: 1
    expect: refuted

  - id: region-invariant
    says: The triangle S ≥ 0, I ≥ 0, S + I ≤ 1 is positively invariant.
    source: Theorem 3.1
    note: The proof inverts an inequality between Laplace transforms, which is not valid. Scalar comparison repairs it.
    vary: {<<: *everywhere, alpha: [0.3, 1]}
    given: {in-triangle: S + I <= 1}
    check: always(S >= 0 and I >= 0 and S + I <= 1)

  - id: shifted-equation
    says: With X = S − 1, the equation for I is λXI − (λ + μ + γ)I.
    source: System (9)
    kind: misprint
    vary: *everywhere
    check: lie(I) == lambda*X*I - (lambda + mu + gamma)*I
    expect: refuted

  - id: shifted-equation-corrected
    says: With X = S − 1, the equations are −μX − λXI − λI and λXI + (λ − μ − γ)I.
    vary: *everywhere
    check: lie(S) == -mu*X - lambda*X*I - lambda*I and lie(I) == lambda*X*I + growth*I

  - id: comparison-inequality
    says: On the triangle, the right-hand side for X is at most −μX − λI.
    source: System (10)
    kind: proof step
    note: X ≤ 0 there, so the dropped term −λXI is not negative and the inequality goes the other way.
    vary: *everywhere
    given: {in-triangle: S + I <= 1}
    check: lie(S) <= -mu*X - lambda*I
    expect: refuted

  - id: comparison-inequality-for-i
    says: On the triangle, the right-hand side for I is at most (λ − μ − γ)I, which is all that extinction needs.
    source: System (10)
    vary: *everywhere
    check: lie(I) <= growth*I

  - id: comparison-of-solutions
    says: X(t) stays below the solution x(t) of the linear system (11) from the same start.
    source: The proof of Theorem 3.2
    kind: proof step
    note: An upper bound that tends to 0 would not give X → 0 in any case. The theorem stands.
    vary: {alpha: [0.3, 1], gamma: [0.6, 2], S: [0, 1], I: [0, 1]}
    given: {in-triangle: S + I <= 1}
    horizon: 10
    check: always(X <= x)
    expect: refuted

  - id: comparison-for-i
    says: I(t) stays below I(0) E_α((λ − μ − γ)t^α), by the scalar comparison principle.
    vary: {alpha: [0.3, 1], lambda: [0.01, 0.6], S: [0, 1], I: [0, 1], t: [0.01, 1000]}
    given: {in-triangle: S + I <= 1}
    check: at(t, I) <= I*decay(growth)

  - id: characteristic-polynomial
    says: The determinant for system (11) is (μ − ξ)(λ − γ − μ − ξ).
    source: The proof of Theorem 3.2
    kind: misprint
    note: The first factor is −μ − ξ. The eigenvalues given afterwards are right.
    vary: {<<: *rates, xi: [-5, 5]}
    check: (-mu - xi)*(growth - xi) == (mu - xi)*(growth - xi)
    expect: refuted

  - id: dfe-globally-stable
    says: For R0 < 1, every solution in the triangle tends to (1, 0).
    source: Theorem 3.2
    vary: {<<: *everywhere, alpha: [0.3, 1]}
    given: {in-triangle: S + I <= 1, subcritical: R0 < 1}
    check: converges(dfe)

  - id: lyapunov-identity
    says: The derivative of U along the field is −μ(S − S*)²/(S S*).
    source: The proof of Theorem 3.3
    vary: &interior {<<: *rates, S: [0.001, 1], I: [0.001, 1]}
    check: lie(U) == -mu*(S - Se)^2/(S*Se)

  - id: lyapunov-strict
    says: That derivative is strictly negative, also on the line S = S*.
    source: The proof of Theorem 3.3
    kind: proof step, harmless
    note: It is zero on the line, as the rest of the proof itself assumes.
    with: {lambda: 2, S: Se}
    vary: {I: [0.001, 0.5]}
    check: lie(U) < 0
    expect: refuted

  - id: endemic-globally-stable
    says: For R0 > 1, every solution inside the triangle tends to E*.
    source: Theorem 3.3
    note: This tests the conclusion. The fractional LaSalle principle that the proof rests on is not checked.
    vary: {<<: *interior, alpha: [0.3, 1]}
    given: {in-triangle: S + I <= 1, supercritical: R0 > 1}
    check: converges(endemic)
