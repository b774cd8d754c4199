# The flow k*M*I moves people from I to H. It involves the uninfected M, but is no new infection.
equations:
  S: Lambda - beta*S*(I + eps*H) - mu*S
  I: beta*S*(I + eps*H) - (gamma + mu)*I - k*M*I
  H: k*M*I - (eta + mu)*H
  M: m0 + m1*I - m2*M
order: 0.9
infected: [I, H]
parameters: {Lambda: 10, mu: 0.1, beta: 0.01, gamma: 0.2, eps: 0.3, k: 0.1, eta: 0.2, m0: 1, m1: 0.1, m2: 0.5}
initial: {S: 90, I: 10, H: 0, M: 2}
let: {h: k*m0/m2}
claims:
  - {id: r0, check: r0() == beta*Lambda/mu*(1 + eps*h/(eta + mu))/(gamma + mu + h)}
