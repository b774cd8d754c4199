# diff() by an argument that was passed a name is by that name, and nested calls keep their arguments apart.
parameters: {beta: 0.5, gamma: 0.2}
let:
  R0: beta/gamma
  index(p): diff(R0, p)*p/R0
  h(x, y): diff(x^2*y, x)
claims:
  - {id: index-is-one, vary: {beta: [0.1, 2]}, check: index(beta) == 1}
  - {id: index-is-negative, vary: {beta: [0.1, 2]}, check: index(beta) <= 0, expect: refuted}
  - {id: nested, vary: &ab {a: [1, 2], b: [1, 2]}, check: "h(a, h(b, 1)) == 4*a*b"}
  - {id: nested-wrong, vary: *ab, check: "h(a, h(b, 1)) == 4*a*b + 2*a^2", expect: refuted}
