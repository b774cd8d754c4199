# A study: a model, and the claims to check about it. Run it with: fracepi verify FILE
format: 1
title: Fractional host-vector model

equations:                 # people (h) and mosquitoes (v), each as a share of its population
  Sh: muh - m*a*b*Sh*Iv - muh*Sh
  Ih: m*a*b*Sh*Iv - (gamma + muh)*Ih
  Sv: muv - a*c*Sv*Ih - muv*Sv
  Iv: a*c*Sv*Ih - muv*Iv
order: {Sh: alphah, Ih: alphah, Sv: alphav, Iv: alphav}   # one order for each equation
infected: [Ih, Iv]

parameters: {alphah: 0.9, alphav: 0.8, muh: 0.01, muv: 0.1, gamma: 0.1, a: 0.3, b: 0.4, c: 0.4, m: 2}
initial: {Sh: 0.99, Ih: 0.01, Sv: 1, Iv: 0}

let:
  # From person to person takes two generations, so the next-generation number is a square root.
  R0: sqrt(m*a^2*b*c/((gamma + muh)*muv))

claims:
  - id: r0-formula
    says: The formula is the next-generation number.
    vary: {m: [0.1, 20], a: [0.05, 1], gamma: [0.01, 1], muv: [0.02, 0.5]}
    check: R0 == r0()

  - id: threshold
    says: Whatever the two orders, the disease-free state is stable when R0 < 1.
    vary: {m: [0.1, 20], a: [0.05, 1], alphah: [0.5, 1], alphav: [0.5, 1]}
    given: {subcritical: R0 < 1}
    cases: 200             # how many to sample
    check: stable(dfe)

  - id: positivity
    says: No compartment becomes negative.
    vary: {m: [0.1, 20], alphah: [0.5, 1], alphav: [0.5, 1]}
    check: always(min(Sh, Ih, Sv, Iv) >= 0)
