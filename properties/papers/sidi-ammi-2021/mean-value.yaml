title: The quoted mean value lemma and its corollary
source: Sidi Ammi, Tahiri and Torres (2021), Lemma 5 and Corollary 6; the same in Karaoğlu (2024), Lemma 1 and Corollary 1

# f solves D f = g with g linear, so g is least and greatest at the ends of an interval.
equations:
  f: g
order: alpha

parameters: {alpha: 0.5, start: 1, slope: 0}
initial: {f: 0}

let:
  g: start + slope*t
  between(mean): min(start, g) <= mean <= max(start, g)

claims:
  - id: mean-value
    says: f(t) − f(0) is t^α/Γ(α) times a value that D^α f takes on [0, t].
    source: Lemma 5
    kind: misprint, quoted
    note: The constant should be Γ(α + 1).
    vary: &functions {alpha: [0.1, 1], start: [-2, 2], slope: [-2, 2], t: [0.1, 5]}
    check: between(at(t, f)*Gamma(alpha)/t^alpha)
    expect: refuted

  - id: mean-value-corrected
    says: f(t) − f(0) is t^α/Γ(α + 1) times a value that D^α f takes on [0, t].
    vary: *functions
    check: between(at(t, f)*Gamma(alpha + 1)/t^alpha)

  - id: monotone
    says: If D^α f ≥ 0 on an interval, then f does not decrease on it.
    source: Corollary 6
    kind: statement, quoted
    note: The derivative has memory, so f falls as soon as D^α f is small against its past. Only f(t) ≥ f(0) follows.
    vary: {<<: *functions, share: [0.1, 0.9]}
    given: &nonnegative {nonnegative: start >= 0 and g >= 0}
    cases: 1000 # Only a few cases in a hundred fail, and the search ends at the first.
    check: at(t, f) >= at(share*t, f)
    expect: refuted

  - id: monotone-corrected
    says: If D^α f ≥ 0 on [0, t], then f(t) ≥ f(0).
    vary: *functions
    given: *nonnegative
    check: at(t, f) >= f
