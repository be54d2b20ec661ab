import type { FileReader, Plugin } from '@slabwise/core';
import type { Problem } from '../../problem.js';
import type { ProblemFlags } from '../commands/with-problem.js';
import type { Terminal } from '../terminal.js';

export interface StudyFlags extends ProblemFlags {
  readonly out?: string;
  readonly sweep?: string;
  readonly levels?: number;
  readonly threads?: number;
  readonly at?: number;
}

export interface StudyContext {
  readonly flags: StudyFlags;
  readonly plugins: readonly Plugin[];
  readonly readFile: FileReader;
  readonly memoryLimit: number;
  readonly terminal: Terminal;
}

/** A number that sums up a result, named by its key in the JSON. */
export interface Quantity {
  readonly name: string;
  readonly value: number | null;
  readonly logarithmic?: boolean;
}

/** What a command computes at each point of a sweep. */
export interface Study<Result = unknown> {
  /** What a null quantity means. */
  readonly missing?: string;
  /** Throws if the problem is wrong as stated. It computes nothing. */
  check(problem: Problem, context: StudyContext): void;
  /** `keep` takes a partial result, to stand if the rest fails. */
  compute(
    problem: Problem,
    context: StudyContext,
    keep: (partial: Result) => void,
  ): Result | Promise<Result>;
  quantities(result: Result): Quantity[];
}

/** Every number or null within a value. */
export function quantitiesIn(value: unknown, name = '', logarithmic = false): Quantity[] {
  if (value === null || typeof value === 'number') return [{ name, value, logarithmic }];
  if (typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, part]) =>
    quantitiesIn(part, name ? `${name}.${key}` : key, logarithmic),
  );
}
