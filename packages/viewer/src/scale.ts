export interface Tick {
  readonly value: number;
  readonly label: string;
  /** Written above the line, after the label. */
  readonly exponent?: string;
}

export interface Axis {
  /** Values that are not positive then count as missing. */
  readonly logarithmic?: boolean;
  /** Round numbers by default. */
  readonly ticks?: readonly Tick[];
}

export interface Scale {
  readonly ticks: readonly Tick[];
  /** 0 at the start of the axis, and 1 at its end. */
  share(value: number): number;
}

const MOST_INTERVALS = 7;
const PADDING = 0.06;
/** Values that agree to this share of their size are drawn as equal, not as magnified round-off. */
const LEAST_RELATIVE_SPAN = 1e-9;

export function fitsAxis(value: number | null, { logarithmic }: Axis): value is number {
  return value !== null && Number.isFinite(value) && (!logarithmic || value > 0);
}

/** An axis that holds all the values, and any ticks that were given. */
export function createScale(values: readonly number[], axis: Axis): Scale {
  const forward = axis.logarithmic ? Math.log10 : (value: number): number => value;
  const given = axis.ticks?.map(({ value }) => value) ?? [];
  const [low, high] = paddedRange([...values, ...given].map(forward), axis);
  return {
    ticks: axis.ticks ?? (axis.logarithmic ? logarithmicTicks : linearTicks)(low, high),
    share: (value) => (forward(value) - low) / (high - low),
  };
}

function paddedRange(values: readonly number[], { logarithmic }: Axis): [number, number] {
  if (values.length === 0) return [0, 1];
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const size = logarithmic ? 1 : Math.max(-low, high) || 1;
  const padding = high - low > LEAST_RELATIVE_SPAN * size ? PADDING * (high - low) : size / 2;
  return [low - padding, high + padding];
}

function linearTicks(low: number, high: number): Tick[] {
  const least = (high - low) / MOST_INTERVALS;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  return multiples(step, low, high).map(numberTick);
}

/** `low` and `high` are exponents. */
function logarithmicTicks(low: number, high: number): Tick[] {
  const exponents = multiples(Math.ceil((high - low) / MOST_INTERVALS), low, high);
  if (exponents.length >= 3) {
    return exponents.map((power) => ({ value: 10 ** power, label: '10', exponent: signed(power) }));
  }
  const between = multiples(1, low - 1, high)
    .flatMap((power) => [1, 2, 5].map((factor) => factor * 10 ** power))
    .filter((value) => value >= 10 ** low && value <= 10 ** high);
  return between.length >= 3 ? between.map(numberTick) : linearTicks(10 ** low, 10 ** high);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

function numberTick(roughly: number): Tick {
  const value = Number(roughly.toPrecision(13));
  const plain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5);
  return { value, label: signed(plain ? value : value.toExponential().replace('+', '')) };
}

function signed(value: number | string): string {
  return String(value).replaceAll('-', '−');
}
