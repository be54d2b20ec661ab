import type { Path } from './errors.js';

/** `boundary[0].on` */
export function formatPath(path: Path): string {
  return path
    .map((key, index) => (typeof key === 'number' ? `[${key}]` : index ? `.${key}` : key))
    .join('');
}

/** Six significant digits, without trailing zeros. */
export function formatNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** `(0.25, 1)` */
export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, formatNumber).join(', ')})`;
}

const LONGEST_QUOTED_NAME = 60;

/** `unknown key "difusion". Did you mean "diffusion"? Known: diffusion, source.` */
export function unknownName(what: string, name: string, known: readonly string[]): string {
  const shown = name.slice(0, LONGEST_QUOTED_NAME);
  const nearest = nearestName(shown, known);
  const guess = nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
  return `unknown ${what} ${JSON.stringify(shown)}.${guess} Known: ${known.join(', ') || 'none'}.`;
}

/** The known name that a slip of the fingers, or a shortening, most likely stands for. */
function nearestName(name: string, known: readonly string[]): string | undefined {
  const typed = name.toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const distance = editDistance(typed, candidate.toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  const overlaps = (candidate: string): boolean =>
    Math.min(candidate.length, typed.length) >= 3 &&
    (candidate.startsWith(typed) || typed.startsWith(candidate));
  return nearest ?? known.find(overlaps);
}

/** Counts insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? rows[i - 2][j - 2] + 1 : Infinity;
      row.push(Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, substitution, swap));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
