title: The quoted stability theorem, with eigenvalues on the boundary
source: dos Santos, Monteiro and Vieira, Global stability of fractional SIR epidemic model (2017), Theorem 2.2

# Two copies of a block with eigenvalues 1 ± i, which lie on the boundary at order 1/2.
# With the coupling they have geometric multiplicity 1; without it, 2.
equations:
  x1: x1 - x2 + coupling*x3
  x2: x1 + x2 + coupling*x4
  x3: x3 - x4
  x4: x3 + x4
order: 1/2

parameters: {coupling: 1}
initial: {x1: 0, x2: 0, x3: 1, x4: 0}

let:
  size: sqrt(x1^2 + x2^2 + x3^2 + x4^2)

claims:
  - id: multiplicity-one-suffices
    says: If the eigenvalues on the boundary have geometric multiplicity 1 the system is stable, so a solution of size 1 stays below 100.
    kind: statement, quoted, by a constructed counterexample
    note: The solution grows in proportion to t. The right condition is that the geometric and algebraic multiplicities are equal.
    horizon: 25
    check: always(size <= 100)
    expect: refuted

  - id: multiplicity-one-is-needed
    says: With geometric multiplicity 2 the system is unstable, so some solution of size 1 passes 10 by t = 200.
    kind: statement, quoted, by a constructed counterexample
    note: The two blocks are then independent, and every solution stays below about twice its initial size.
    with: {coupling: 0}
    horizon: 200
    check: not always(size <= 10)
    expect: refuted
