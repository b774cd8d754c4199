# The trajectory cycles for ever, so always() can only hold up to a horizon.
equations:
  S: 2*S*(1 - (S + I)/200) - 0.015*S*I
  I: 0.015*S*I - 0.52*I*Y/(15 + I) - 0.28*I
  Y: 0.189*I*Y/(15 + I) - 0.09*Y
order: 0.98
initial: {S: 30, I: 5, Y: 10}
claims:
  - {id: positive, check: always(S >= 0 and I >= 0 and Y >= 0)}
