import type { Point, Region, Solid } from '@slabwise/core';
import type { BoundsKernel, Regularity } from '@slabwise/expression/internal';
import { movingPlane } from '../plane.js';
import { select } from '../region.js';
import type { Branch } from './branch.js';
import { CurvedSurface, notANumber } from './surface.js';

/** Past this many nested splits in one box, the remaining kinks stay in the surface. */
const MOST_SPLITS = 6;
/** How often a box that may hold a NaN is halved in search of it. */
const NAN_SEARCH_DEPTH = 8;
/** Off centre, because a harmless 0/0 at a single point tends to lie at the centre. */
const PROBE_SHARES = [0.4142, 0.5773, 0.4472];

/** The sign that a test has in the part of a box being worked on. */
interface Assumption {
  readonly test: Branch;
  readonly sign: number;
}

const NO_ASSUMPTIONS: readonly Assumption[] = [];

/** Gives the solid where a branch is negative. Each branch has one, so its surface is reused. */
export function solidsAt(time: number, dimension: number): (branch: Branch) => Solid {
  const branchToSolid = new Map<Branch, BranchSolid>();
  function solidOf(branch: Branch): BranchSolid {
    let solid = branchToSolid.get(branch);
    if (!solid) {
      solid = new BranchSolid(branch, solidOf, dimension, time);
      branchToSolid.set(branch, solid);
    }
    return solid;
  }
  return solidOf;
}

class BranchSolid implements Solid {
  private readonly boundsKernel: BoundsKernel;
  private readonly bounds: Float64Array;
  private readonly choices: number[];
  private flat?: Solid;
  private curved?: CurvedSurface;

  constructor(
    private readonly branch: Branch,
    private readonly solidOf: (branch: Branch) => BranchSolid,
    private readonly dimension: number,
    private readonly time: number,
  ) {
    this.boundsKernel = branch.bounds([time]);
    this.bounds = new Float64Array(2 * Math.max(branch.boundCount, 1 + dimension));
    this.choices = branch.kinks.map(() => NaN);
  }

  localise(lower: Point, upper: Point, assumed = NO_ASSUMPTIONS): Region {
    if (this.branch.affine) return (this.flat ??= this.halfspace(lower)).localise(lower, upper);
    const { branch, bounds } = this;
    const regularity = this.regularity(lower, upper);
    const verdict = this.verdict();
    if (verdict !== undefined && regularity !== 'undefined') return verdict;
    if (this.chooseBranches()) {
      return this.solidOf(branch.choose(this.choices)).localise(lower, upper, assumed);
    }
    if (verdict !== undefined) {
      this.searchForNaN(Array.from(lower), Array.from(upper), NAN_SEARCH_DEPTH);
      return verdict;
    }
    const split = this.split(lower, upper, assumed);
    if (split !== undefined) return split;
    if (regularity === 'undefined') this.searchForNaN(Array.from(lower), Array.from(upper), 0);
    if (branch.sampled) return this.surface.below;
    this.surface.bounds(lower, upper, bounds);
    return this.verdict() ?? this.surface.below;
  }

  private get surface(): CurvedSurface {
    const { branch, boundsKernel, dimension, time } = this;
    return (this.curved ??= new CurvedSurface(branch, boundsKernel, dimension, time));
  }

  /** Also leaves the bounds over the box in `bounds`. */
  private regularity(lower: Point, upper: Point): Regularity {
    return this.boundsKernel(lower, upper, this.bounds);
  }

  private verdict(): boolean | undefined {
    const { bounds, branch } = this;
    if (bounds[1] < 0) return true;
    // A distance function has branches such as hypot(x, y), which touch 0 and enclose nothing.
    const isRoot = branch.expression.kind === 'operation' && branch.expression.operator === 'sqrt';
    const encloses = isRoot ? bounds[0] < 0 : bounds[0] <= 0 && bounds[0] !== bounds[1];
    return encloses ? undefined : false;
  }

  /** Whether `bounds` decides any kink. */
  private chooseBranches(): boolean {
    const { kinks } = this.branch;
    let any = false;
    for (let index = 0, at = 2; index < kinks.length; at += 2 * kinks[index++].tests.length) {
      this.choices[index] = kinks[index].choose(this.bounds, at);
      any ||= !Number.isNaN(this.choices[index]);
    }
    return any;
  }

  /** Splits the box along the innermost kink, unless a branch cannot be continued across it. */
  private split(lower: Point, upper: Point, assumed: readonly Assumption[]): Region | undefined {
    const { branch, solidOf } = this;
    const kink = branch.kinks.findIndex(({ splits }) => splits);
    if (kink < 0) return undefined;
    const test = branch.test(kink);
    const side = (sign: number): BranchSolid =>
      solidOf(branch.choose(branch.kinks.map((_, index) => (index === kink ? sign : NaN))));
    const known = assumed.find((assumption) => assumption.test === test)?.sign;
    if (known === undefined && assumed.length >= MOST_SPLITS) return undefined;
    const signs = known === undefined ? [-1, 1] : [known];
    if (signs.some((sign) => side(sign).regularity(lower, upper) === 'undefined')) return undefined;
    if (known !== undefined) return side(known).localise(lower, upper, assumed);
    const within = (sign: number): Region =>
      side(sign).localise(lower, upper, [...assumed, { test, sign }]);
    const condition = solidOf(test).localise(lower, upper, assumed);
    return select(condition, condition !== false && within(-1), condition !== true && within(1));
  }

  /** Bounds speak only of where a formula is defined, so a verdict could hide a NaN. */
  private searchForNaN(lower: number[], upper: number[], depth: number): void {
    const widths = lower.map((from, k) => upper[k] - from);
    this.surface.value(lower.map((from, k) => from + PROBE_SHARES[k] * widths[k]));
    if (depth === 0) return;
    const axis = widths.indexOf(Math.max(...widths));
    const middle = lower[axis] + widths[axis] / 2;
    for (const [from, to] of [
      [lower, upper.with(axis, middle)],
      [lower.with(axis, middle), upper],
    ]) {
      if (this.regularity(from, to) === 'undefined') this.searchForNaN(from, to, depth - 1);
    }
  }

  private halfspace(somewhere: Point): Solid {
    const { dimension, time } = this;
    const out = new Float64Array(2 * dimension + 2);
    this.branch.affine!([time])(new Float64Array(dimension), out);
    const [slope, atOrigin] = [out.subarray(0, dimension), out[dimension]];
    if (Number.isNaN(atOrigin) || !slope.every(Number.isFinite)) {
      throw notANumber('the level set', somewhere, time);
    }
    if (slope.every((component) => component === 0)) return { localise: () => atOrigin < 0 };
    return movingPlane(slope, -atOrigin, out.subarray(dimension + 1, -1), -out[2 * dimension + 1]);
  }
}
