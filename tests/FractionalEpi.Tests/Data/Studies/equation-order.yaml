# The file does not say which disease-free state is meant. R0 is 3.3, 1.5 or 0.9 with the immune made susceptible, and 0.6 without.
equations:
  S1: -b1*S1*I
  S2: -b2*S2*I
  I: (b1*S1 + b2*S2)*I - g*I
  R: g*I
order: 0.9
infected: [I]
parameters: {b1: 0.9, b2: 0.1, g: 0.2}
initial: {S1: 0.1, S2: 0.3, I: 1e-6, R: 0.6}
claims:
  - {id: below-one, check: r0() < 1, expect: inconclusive}
