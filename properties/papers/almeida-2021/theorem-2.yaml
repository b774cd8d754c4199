title: A constructed counterexample to Theorem 2
source: Almeida, Martins and Silva, Axioms 10 (2021) 238, section 3

# F(X, 0) = -X and G = -I meet all four hypotheses with R0 = 0. The push is built so that
# X = 1 + sqrt(t), I = E(-sqrt(t)) is a solution.
equations:
  X: -X + push
  I: -I
order: 1/2
infected: [I]
initial: {X: 1, I: 1}

let:
  u: I/ml(1/2, 1, 1 - X)
  push: (X + Gamma(3/2))*2*u/(1 + u^2)

claims:
  - id: hypotheses
    says: The system meets the hypotheses. Without infection D^α X = −X, and G = AI with A = −1, so Ĝ = 0 and R0 = 0.
    with: {I: 0}
    vary: {X: [0, 1000]}
    check: lie(X) == -X and diff(lie(I), I) == -1

  - id: exact-solution
    says: X = 1 + √t and I = E_½(−√t) solve the system for all t, since the derivative of order ½ of √t is Γ(3/2).
    with: {X: 1 + sqrt(s), I: "ml(1/2, 1, -sqrt(s))"}
    vary: {s: [0, 1e12]}
    check: lie(X) == Gamma(3/2)

  - id: solver-agrees
    says: The computed trajectory is that exact solution.
    check: at(16, X) == 5 and at(16, I) == ml(1/2, 1, -4)

  - id: global-stability
    says: Under the four hypotheses and R0 < 1, every solution returns to the disease-free equilibrium (0, 0).
    source: Theorem 2
    kind: statement, by a constructed counterexample
    note: >-
      The check samples one time; the claim exact-solution shows that X grows for ever. The conclusion I → 0 survives.
      What fails is the step from the limiting system to X. Whether the theorem is true for bounded solutions is not decided here.
    check: at(16, X) < X
    expect: refuted

  - id: global-stability-rational
    says: The same, for the rational system D^α X = −X/(1 + X²) + XI from (1, 2), which meets the hypotheses too.
    source: Theorem 2
    kind: statement, by a constructed counterexample
    note: This is numerical evidence over a finite time. X grows in proportion to t.
    with: {push: X - X/(1 + X^2) + X*I, I: 2}
    check: at(1e6, X) < at(1e3, X)
    expect: refuted
