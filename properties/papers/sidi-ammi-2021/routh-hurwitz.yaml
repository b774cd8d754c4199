title: The Routh-Hurwitz cases, for any cubic
source: Sidi Ammi, Tahiri and Torres (2021), the cases (i) to (v) in the proof of Theorem 10

# The companion system of x^3 + a1*x^2 + a2*x + a3, with a quadratic term for case (v).
# Calling every state infected makes the origin the disease-free equilibrium.
equations:
  x: y
  y: z
  z: -a3*x - a2*y - a1*z + bend*x^2
order: alpha
infected: [x, y, z]

parameters: {alpha: 0.9, a1: 1, a2: 1, a3: 0.5, bend: 0}
initial: {x: 0.01, y: 0, z: 0}

let:
  D: 18*a1*a2*a3 + (a1*a2)^2 - 4*a3*a1^3 - 4*a2^3 - 27*a3^2

claims:
  - id: discriminant
    says: The printed D is the discriminant, the product of the squared differences of the roots.
    with: {a1: -(p + q + s), a2: p*q + p*s + q*s, a3: -p*q*s}
    vary: {p: [-5, 5], q: [-5, 5], s: [-5, 5]}
    check: D == ((p - q)*(p - s)*(q - s))^2

  - id: case-i
    says: If a₁ > 0, a₃ > 0 and a₁a₂ > a₃, the equilibrium is stable at every order.
    vary: &cubics {alpha: [0.05, 1], a1: [-10, 10], a2: [-10, 10], a3: [-10, 10]}
    given: {signs: a1 > 0 and a3 > 0, hurwitz: a1*a2 > a3}
    check: stable(dfe)

  - id: case-ii
    says: If D < 0, a₁ ≥ 0, a₂ ≥ 0, a₃ > 0, a₁a₂ < a₃ and α < 2/3, the equilibrium is stable.
    vary: *cubics
    given: {complex-pair: D < 0, signs: a1 >= 0 and a2 >= 0 and a3 > 0, not-hurwitz: a1*a2 < a3, order: alpha < 2/3}
    check: stable(dfe)

  - id: case-iii
    says: If D < 0, a₁ < 0, a₂ < 0 and α > 2/3, the equilibrium is unstable.
    vary: *cubics
    given: {complex-pair: D < 0, signs: a1 < 0 and a2 < 0, order: alpha > 2/3}
    check: not stable(dfe)

  - id: case-iv
    says: If a₁ > 0, a₂ > 0 and a₁a₂ = a₃, the equilibrium is asymptotically stable for α = 1 too; so x has shrunk by half at t = 20π.
    kind: statement, at the end point
    note: The roots are −a₁ and ±i√a₂, so at α = 1 the solution cos t goes on for ever.
    with: {alpha: 1, a3: a1*a2, z: -x}
    vary: {a1: [0.1, 10]}
    check: at(20*pi, x) < x/2
    expect: refuted

  - id: case-iv-corrected
    says: If a₁ > 0, a₂ > 0 and a₁a₂ = a₃, the equilibrium is stable for α < 1.
    with: {a3: a1*a2}
    vary: {alpha: [0.05, 0.999], a1: [0.01, 10], a2: [0.01, 10]}
    check: stable(dfe)

  - id: case-v
    says: If D < 0, a₁ > 0 and a₃ = 0, the equilibrium is stable; so a solution that starts within 0.01 of it stays within 1.
    kind: statement, by a constructed counterexample
    note: With a zero eigenvalue the nonlinear terms decide. Here x² drives x away from any positive start.
    with: {a1: 2, a2: 2, a3: 0, bend: 1}
    vary: {x: [0.001, 0.01]}
    check: always(abs(x) <= 1)
    expect: refuted
