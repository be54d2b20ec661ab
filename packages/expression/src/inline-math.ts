// Source for sin and cos that a loop over many points can hold inline: the nearest angle of a table,
// turned by a short Taylor series. It has no branch but the one that leaves huge angles to `Math`.
// The results are within 1e-15 of `Math`'s, relatively.

/** A power of two. */
const STEPS_PER_QUADRANT = 128;
const STEPS_PER_TURN = 4 * STEPS_PER_QUADRANT;
/** Adding and subtracting this rounds to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;
/** Their sum is pi / 2. The first two have 33 bits, so small multiples are exact (Cody and Waite). */
const HALF_PI_PARTS = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21];
/** Fewer than 2^20 steps. */
const LARGEST_ANGLE = 12_000;

let sines: Float64Array | undefined;

/** The sine at each step of five quadrants. The source calls it `sines`. */
export function sineTable(): Float64Array {
  return (sines ??= Float64Array.from({ length: 5 * STEPS_PER_QUADRANT }, (_, step) => {
    const inHalf = step % (2 * STEPS_PER_QUADRANT);
    const fromZero = Math.min(inHalf, 2 * STEPS_PER_QUADRANT - inHalf) / STEPS_PER_QUADRANT;
    const [head, tail] = [fromZero * HALF_PI_PARTS[0], fromZero * HALF_PI_PARTS[1]];
    const sine = Math.sin(head) + tail * Math.cos(head);
    return step & (2 * STEPS_PER_QUADRANT) ? 0 - sine : sine;
  }));
}

/** The statements that `sineOrCosine` relies on. One set serves both functions of an angle. */
export function reduceAngle(angle: string, id: number): string {
  const [steps, rest, square] = [`steps${id}`, `rest${id}`, `square${id}`];
  const multiples = HALF_PI_PARTS.map((part) => `${steps} * ${part / STEPS_PER_QUADRANT}`);
  return `const ${steps} = ${angle} * ${STEPS_PER_TURN / (2 * Math.PI)} + ${ROUNDER} - ${ROUNDER};
    const ${rest} = ${angle} - ${multiples.join(' - ')};
    const ${square} = ${rest} * ${rest};
    const rise${id} = ${rest} + ${rest} * ${square} * (${square} * ${1 / 120} - ${1 / 6});
    const fall${id} = ${square} * (0.5 - ${square} * ${1 / 24});
    const sine${id} = sines[${steps} & ${STEPS_PER_TURN - 1}];
    const cosine${id} = sines[(${steps} & ${STEPS_PER_TURN - 1}) + ${STEPS_PER_QUADRANT}];`;
}

export function sineOrCosine(operator: 'sin' | 'cos', angle: string, id: number): string {
  const turned =
    operator === 'sin'
      ? `sine${id} + (cosine${id} * rise${id} - sine${id} * fall${id})`
      : `cosine${id} - (sine${id} * rise${id} + cosine${id} * fall${id})`;
  return `Math.abs(${angle}) < ${LARGEST_ANGLE} ? ${turned} : Math.${operator}(${angle})`;
}
