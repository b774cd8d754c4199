# R0 is 2, as it is with the equation for R added.
equations: {S: -0.5*S*I, I: 0.5*S*I - 0.25*I}
order: 0.9
infected: [I]
initial: {S: 0.99, I: 0.01}
claims:
  - {id: r0, check: "printed(r0(), 2.00)"}
