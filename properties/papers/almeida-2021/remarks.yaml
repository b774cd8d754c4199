title: Remarks and proofs about the Mittag-Leffler function
source: Almeida, Martins and Silva, Axioms 10 (2021) 238, sections 2 and 3

let:
  E(x): ml(alpha, 1, x)
  kernel(x): ml(alpha, alpha, x)
  defect: abs(E(x)*E(y) - E(x + y))/E(x + y)

claims:
  - id: almost-semigroup
    says: For α near 1 the semigroup law holds approximately, taken here as within 10 % for α ≥ 0.99.
    source: Remark 1
    kind: imprecise statement
    note: It is true only as a limit for fixed arguments. Against an exponential, the algebraic tail is soon the larger.
    vary: {alpha: [0.99, 0.9999], x: [-10, 10], y: [-10, 10]}
    check: defect <= 0.1
    expect: refuted

  - id: almost-semigroup-corrected
    says: For arguments up to 1 in size, the relative defect is at most 20(1 − α).
    vary: {alpha: [0.99, 1], x: [-1, 1], y: [-1, 1]}
    check: defect <= 20*(1 - alpha)

  - id: lemma-3-proof
    says: The derivative of E_{α,α} is α times its second derivative.
    source: The proof of Lemma 3
    kind: misprint
    note: The second derivative should be that of E_α, and the range should be x ≤ 0. The lemma stands.
    vary: {alpha: [0.1, 0.99], x: [-10, 1]}
    check: diff(kernel(x), x) == alpha*diff(diff(kernel(x), x), x)
    expect: refuted

  - id: lemma-3-proof-corrected
    says: The derivative of E_{α,α} is α times the second derivative of E_α.
    vary: {alpha: [0.1, 0.99], x: [-10, 1]}
    check: diff(kernel(x), x) == alpha*diff(diff(E(x), x), x)

  - id: lemma-5-kernel
    says: The derivative of E_α(bs^α) by s, over b, is s^(α−1) E_{α,α}(bs^α).
    source: The proofs of Lemma 5 and Theorem 2
    vary: {alpha: [0.1, 1], b: [-10, -0.01], s: [0.01, 100]}
    check: diff(E(b*s^alpha), s)/b == s^(alpha - 1)*kernel(b*s^alpha)
