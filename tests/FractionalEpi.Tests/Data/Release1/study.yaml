title: An SIR model with a claim for each verdict
source: Written for the tests
equations:
  S: mu - beta*S*I - mu*S
  I: beta*S*I - (gamma + mu)*I
order: alpha
infected: [I]
parameters: {alpha: 0.9, mu: 0.1, beta: 1, gamma: 0.4}
initial: {S: 0.9, I: 0.1}
claims:
  - id: mean
    says: The arithmetic mean is at least the harmonic one.
    vary: {a: [1, 2], b: [3, 4]}
    check: (a + b)/2 >= 2*a*b/(a + b)
    expect: proved
  - id: printed-r0
    check: printed(r0(), 2.000)
  - id: always-subcritical
    says: R₀ < 1 whatever β is.
    kind: statement
    vary: {beta: [0.1, 2]}
    given: {contact: beta > gamma}
    check: r0() < 1
    expect: refuted
  - id: no-outbreak
    vary: {beta: [1, 3]}
    check: always(I <= 0.2)
    horizon: 10
    cases: 10
    expect: refuted
  - id: never-applies
    vary: {a: [1, 2]}
    given: {negative: a < 0}
    check: a > 5
    expect: vacuous
  - id: undefined
    check: log(mu - 1) > 0
    expect: inconclusive
