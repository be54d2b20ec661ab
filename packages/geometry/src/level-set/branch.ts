import type { Expression } from '@slabwise/core';
import { compilePoint, differentiate, type Inputs, type PointKernel } from '@slabwise/expression';
import {
  compileBounds,
  createInterner,
  nodesOf,
  transform,
  type BoundsKernel,
} from '@slabwise/expression/internal';
import { dependsOnSpace, findKinks, type Kink } from './kinks.js';

/** A kernel that awaits the time. */
type Timed<Kernel> = (time: ArrayLike<number>) => Kernel;

export interface SurfaceKernels {
  readonly value: Timed<PointKernel>;
  readonly gradient: Timed<PointKernel>;
  readonly rate: Timed<PointKernel>;
  readonly gradientBounds: Timed<BoundsKernel>;
}

/** The branches of one formula. Equal ones are one object, so each is compiled only once. */
export class Branches {
  readonly inputs: Inputs;
  private readonly intern = createInterner();
  private readonly expressionToBranch = new Map<Expression, Branch>();

  constructor(dimension: number) {
    this.inputs = { varying: ['x', 'y', 'z'].slice(0, dimension), uniform: ['t'] };
  }

  get(expression: Expression): Branch {
    const interned = this.intern(expression);
    if (!this.expressionToBranch.has(interned)) {
      this.expressionToBranch.set(interned, new Branch(interned, this));
    }
    return this.expressionToBranch.get(interned)!;
  }
}

/** A function of space and time, with what is known of it at all times. */
export class Branch {
  readonly kinks: readonly Kink[];
  /** Bounds on the function, and then on each kink's tests. */
  readonly bounds: Timed<BoundsKernel>;
  readonly boundCount: number;
  /** True if its bounds are estimates, because a plain function is part of it. */
  readonly sampled: boolean;
  /** If it is affine in space: its slopes and its value at the origin, then the rates of those. */
  readonly affine?: Timed<PointKernel>;
  private readonly choicesToBranch = new Map<string, Branch>();
  private readonly tests: Branch[] = [];
  private kernels?: SurfaceKernels;

  constructor(
    readonly expression: Expression,
    private readonly family: Branches,
  ) {
    const { inputs } = family;
    this.kinks = findKinks(expression);
    const bounded = [expression, ...this.kinks.flatMap((kink) => kink.tests)];
    this.bounds = compileBounds(bounded, inputs);
    this.boundCount = bounded.length;
    this.sampled = nodesOf(expression).some(
      (node) => node.kind === 'external' && dependsOnSpace(node),
    );
    const slopes = this.kinks.length === 0 ? this.slopes() : undefined;
    if (slopes && !slopes.some(dependsOnSpace)) {
      const coefficients = [...slopes, expression];
      const rates = coefficients.map((coefficient) => differentiate(coefficient, 't'));
      this.affine = compilePoint([...coefficients, ...rates], inputs);
    }
  }

  /** The function with a branch chosen for each kink. NaN leaves a kink as it is. */
  choose(choices: readonly number[]): Branch {
    const key = choices.join();
    if (!this.choicesToBranch.has(key)) {
      const nodeToIndex = new Map(this.kinks.map(({ node }, index) => [node, index]));
      const chosen = transform(this.expression, (node, operands) => {
        const index = nodeToIndex.get(node);
        if (index === undefined || Number.isNaN(choices[index])) return undefined;
        return this.kinks[index].replace(operands, choices[index]);
      });
      this.choicesToBranch.set(key, this.family.get(chosen));
    }
    return this.choicesToBranch.get(key)!;
  }

  /** The function whose sign chooses the branch of a kink. */
  test(kink: number): Branch {
    return (this.tests[kink] ??= this.family.get(this.kinks[kink].tests[0]));
  }

  surfaceKernels(): SurfaceKernels {
    if (this.kernels) return this.kernels;
    const { inputs } = this.family;
    const gradient = this.slopes();
    return (this.kernels = {
      value: compilePoint([this.expression], inputs),
      gradient: compilePoint(gradient, inputs),
      rate: compilePoint([differentiate(this.expression, 't')], inputs),
      gradientBounds: compileBounds(gradient, inputs),
    });
  }

  private slopes(): Expression[] {
    return this.family.inputs.varying.map((name) => differentiate(this.expression, name));
  }
}
