import type { OutputFormat, Slab, Step } from '@slabwise/core';

const FILE = 'history.csv';
const FIXED_COLUMNS = ['t', 'unknowns', 'iterations', 'volume'] as const;

/** `history.csv`: a row for each step, written as it ends. A probe outside the domain is blank. */
export function historyWriter(): OutputFormat {
  return {
    files: () => [FILE],
    open(folder, { restored }) {
      let started = false;
      // A resumed run writes the file afresh, since the user may have deleted it.
      async function start(steps: readonly Step[]): Promise<void> {
        await folder.write(FILE, header(steps[0]) + steps.map(row).join(''));
        started = true;
      }
      return {
        slab: ({ step }: Slab) =>
          started ? folder.append(FILE, row(step)) : start([...(restored?.steps ?? []), step]),
        async finish(): Promise<void> {
          if (!started && restored) await start(restored.steps);
        },
      };
    },
  };
}

function row(step: Step): string {
  const fixed = FIXED_COLUMNS.map((column) => step[column]);
  return `${[...fixed, ...Object.values(step.integrals), ...Object.values(step.probes)].join(',')}\n`;
}

function header(step: Step): string {
  const columns: string[] = [...FIXED_COLUMNS];
  for (const group of ['integrals', 'probes'] as const) {
    for (const name of Object.keys(step[group])) {
      // A spreadsheet would take a name such as =A1 or 1e3 for a formula or a number.
      let column = /^\p{L}/u.test(name) ? name : `${group}.${name}`;
      while (columns.includes(column)) column = `${group}.${column}`;
      columns.push(column);
    }
  }
  const line = `${columns.map(quote).join(',')}\n`;
  // Without a mark, Excel reads UTF-8 as the system's code page.
  return /\P{ASCII}/u.test(line) ? `\ufeff${line}` : line;
}

function quote(column: string): string {
  return /^[\p{L}\p{N}_.]+$/u.test(column) ? column : `"${column.replaceAll('"', '""')}"`;
}
