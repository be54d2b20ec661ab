import { setImmediate } from 'node:timers/promises';
import type { OutputFolder, SparseMatrix } from '@slabwise/core';
import { matrixMarket } from '@slabwise/io/internal';
import type { SlabMatrices } from '@slabwise/time-schemes/internal';
import {
  condition,
  conditionNumbers,
  firstSlab,
  type ConditionNumbers,
} from '../../studies/condition.js';
import { quantitiesIn, type Study, type StudyFlags } from '../studies/study.js';
import { alignColumns, titleOf, withStudy, type Findings } from '../studies/with-study.js';
import type { Terminal } from '../terminal.js';

const MATRIX_FILES = ['mass.mtx', 'stiffness.mtx', 'system.mtx', 'right-hand-side.mtx'];

export function conditionCommand(
  file: string,
  flags: StudyFlags,
  terminal: Terminal,
): Promise<number> {
  return withStudy(file, flags, terminal, async (problem, context, open) => {
    const matrices = firstSlab(problem, context);
    const { update, folder } = open('condition', MATRIX_FILES);
    await update(present(conditionNumbers(matrices), titleOf(problem)));
    if (folder) await exportMatrices(matrices, folder, terminal.signal);
  });
}

export const conditionStudy: Study<ConditionNumbers> = {
  missing: 'singular',
  check: (problem, context) => void firstSlab(problem, context),
  compute: (problem, context) => condition(problem, context),
  quantities: (numbers) => quantitiesIn(numbers, '', true),
};

function present(numbers: ConditionNumbers, title: string | undefined): Findings {
  const entries = Object.entries(numbers) as [string, number | null][];
  const ticks = ['', ...Object.keys(numbers), ''].map((label, value) => ({ label, value }));
  return {
    json: numbers,
    lines: [
      'Condition numbers on the first slab, in the 1-norm:',
      ...alignColumns(
        entries.map(([name, value]) => [name, value?.toExponential(3) ?? 'singular']),
      ),
    ],
    columns: Object.keys(numbers),
    rows: [Object.values(numbers)],
    plot: {
      title,
      missing: 'singular',
      panels: [
        {
          title: 'Condition number',
          x: { label: 'matrix', ticks },
          y: { logarithmic: true },
          series: entries.map(([, value], i) => ({ points: [[i + 1, value]] })),
        },
      ],
    },
  };
}

/** One matrix is in memory at a time. */
async function exportMatrices(
  matrices: SlabMatrices,
  folder: OutputFolder,
  signal: AbortSignal,
): Promise<void> {
  const [massFile, stiffnessFile, systemFile, rightHandSideFile] = MATRIX_FILES;
  const write = async (name: string, data: SparseMatrix | Float64Array): Promise<void> => {
    await setImmediate();
    signal.throwIfAborted();
    await folder.write(
      name,
      Buffer.concat(Array.from(matrixMarket(data), (part) => Buffer.from(part))),
    );
  };
  await write(massFile, matrices.mass().matrix);
  await write(stiffnessFile, matrices.stiffness().matrix);
  const { matrix, rightHandSide } = matrices.system();
  await write(systemFile, matrix);
  await write(rightHandSideFile, rightHandSide);
}
