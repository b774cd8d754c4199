# The susceptibles take years to refill. I reaches 0.0053 at t = 1959.
equations:
  S: mu - b*S*I - mu*S
  I: b*S*I - (gamma + mu)*I
order: 1
let: {b: 1.2*(1 + 0.1*cos(2*pi*t/365))}
parameters: {mu: 1/(70*365), gamma: 0.1}
initial: {S: 0.05, I: 1e-4}
claims:
  - {id: no-return, check: always(I <= 2e-4), expect: refuted}
