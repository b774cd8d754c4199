title: The quoted comparison theorem and flow property
source: dos Santos, Monteiro and Vieira, Global stability of fractional SIR epidemic model (2017), section 2

# u solves D u = A u. v starts at the same point and loses a constant, so D v <= A v.
equations:
  u1: a*u1 + b*u2
  u2: c*u1 + d*u2
  v1: a*v1 + b*v2 - loss1
  v2: c*v1 + d*v2 - loss2
order: theta

parameters: {theta: 0.5, a: 0, b: 0, c: 0, d: 0, loss1: 0, loss2: 1}
initial: {u1: 1, u2: 1, v1: u1, v2: u2}

let:
  E(z): ml(theta, 1, z)

claims:
  - id: vector-comparison
    says: If D^θ v ≤ f(v) and v starts no higher than the solution u, then v stays no higher, for any Lipschitz f.
    source: Theorem 2.1
    kind: statement, quoted
    note: For systems, f must be quasi-monotone. Here v₂ is pushed down, and a negative coupling then pushes v₁ up.
    vary: &systems {theta: [0.55, 0.95], a: [-2, 1], b: [-2, 2], c: [-2, 2], d: [-2, 1], loss1: [0, 1], loss2: [0, 1]}
    with: {u1: 1}
    horizon: 1
    check: always(v1 <= u1 and v2 <= u2)
    expect: refuted

  - id: vector-comparison-corrected
    says: The comparison holds when f is quasi-monotone, that is, when the couplings are not negative.
    vary: *systems
    given: {quasi-monotone: b >= 0 and c >= 0}
    horizon: 1
    check: always(v1 <= u1 and v2 <= u2)

  - id: flow-property
    says: The solution at t + s is the flow for a time t from x₀ plus the memory of the first stretch; for D^θ x = −x at θ = ½ and t = s = 1.
    source: Theorem 2.3, (b3), read literally
    kind: statement, quoted
    note: >-
      The memory term changes with time, so it cannot be folded into a new initial value. It is the integral of
      (2 − τ)^(−½) E_½(−√τ)/Γ(½) over (0, 1). The right side of the check is an upper bound on the restarted value, and the true value exceeds it.
    with: {kernel: 2*(sqrt(2) - 1)/sqrt(pi), late: 2*(sqrt(3/2) - 1)/sqrt(pi), early: kernel - late}
    # E(-sqrt(tau)) falls, so the memory is at least its values at the right ends of (0, 1/2) and (1/2, 1).
    check: E(-sqrt(2)) <= E(-1)*(1 - early*E(-sqrt(1/2)) - late*E(-1))
    expect: refuted
