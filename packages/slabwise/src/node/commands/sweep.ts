import { setImmediate } from 'node:timers/promises';
import {
  formatNumber,
  formatPath,
  inputError,
  computationError,
  isSlabwiseError,
  type SlabwiseError,
} from '@slabwise/core';
import type { Problem } from '../../problem.js';
import { amend } from '../../resolve/paths.js';
import { inspectStudy } from '../studies/inspect-study.js';
import { runStudy } from '../studies/run-study.js';
import type { Study, StudyContext, StudyFlags } from '../studies/study.js';
import { presentSweep, type SweepPoint } from '../studies/sweep-findings.js';
import { parseSweep, roundIfWhole, withValue } from '../studies/sweep-range.js';
import { titleOf, withStudy } from '../studies/with-study.js';
import { printableLines, type Terminal } from '../terminal.js';
import { conditionStudy } from './condition.js';
import { convergeStudy } from './converge.js';

const STUDIES = {
  run: runStudy,
  inspect: inspectStudy,
  converge: convergeStudy,
  condition: conditionStudy,
};

export type SweepableCommand = keyof typeof STUDIES;

/** Repeats a command for each value of one key. A point that fails does not stop the others. */
export function sweepCommand(
  command: SweepableCommand,
  file: string,
  flags: StudyFlags,
  terminal: Terminal,
): Promise<number> {
  const study: Study = STUDIES[command];
  return withStudy(file, flags, terminal, async (problem, context, open) => {
    const range = parseSweep(flags.sweep ?? '');
    const variant = (value: number): Problem => withValue(problem, range.path, value);
    const setting = (value: number): string => `${formatPath(range.path)} = ${formatNumber(value)}`;
    const objection = (value: number): SlabwiseError | undefined =>
      objectionTo(variant(value), study, context);

    const values = roundIfWhole(range.values, (value) => !objection(value));
    if (values.every(objection)) {
      const first = objection(values[0])!;
      throw amend(first, { message: `${first.message} (With --sweep at ${setting(values[0])}.)` });
    }

    const outlet = open('sweep');
    const points: SweepPoint[] = [];
    const failures: unknown[] = [];
    for (const value of values) {
      // Lets Ctrl-C through, even if no point ever waits.
      await setImmediate();
      terminal.signal.throwIfAborted();
      terminal.err(
        printableLines([`point ${points.length + 1} of ${values.length}, ${setting(value)}`]),
      );
      let result: unknown;
      try {
        result = await study.compute(variant(value), context, (partial) => (result = partial));
        points.push({ value, result });
      } catch (error) {
        terminal.signal.throwIfAborted();
        const message = isSlabwiseError(error) ? error.message : `unexpected error: ${error}`;
        terminal.err(printableLines([`failed: ${message}`]));
        failures.push(error);
        points.push({ value, result, error: message });
      }
      await outlet.update(presentSweep(points, range, study, titleOf(problem)));
    }
    if (failures.length === 0) return;
    const isBadInput = failures.every((error) => isSlabwiseError(error) && error.kind === 'input');
    const fail = isBadInput ? inputError : computationError;
    const { value } = points.find(({ error }) => error)!;
    throw fail(
      `${failures.length} of ${values.length} points failed, the first at ${setting(value)}.`,
    );
  });
}

function objectionTo(
  problem: Problem,
  study: Study,
  context: StudyContext,
): SlabwiseError | undefined {
  try {
    study.check(problem, context);
    return undefined;
  } catch (error) {
    if (isSlabwiseError(error)) return error;
    throw error;
  }
}
