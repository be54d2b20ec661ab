/** The integral of a monomial by a rule. */
export function moment({ points, weights }, exponents) {
  const term = (index) =>
    exponents.reduce(
      (value, power, axis) => value * points[index * exponents.length + axis] ** power,
      1,
    );
  return weights.reduce((sum, weight, index) => sum + weight * term(index), 0);
}

/** All lists of `dimension` exponents from 0 to `degree`. */
export function exponentsUpTo(dimension, degree) {
  return Array.from({ length: (degree + 1) ** dimension }, (_, index) =>
    Array.from(
      { length: dimension },
      (__, axis) => Math.floor(index / (degree + 1) ** axis) % (degree + 1),
    ),
  );
}
