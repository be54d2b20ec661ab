import type { OutputFormat, Slab, Step } from '@slabwise/core';

const FILE = 'history.csv';
const FIXED_COLUMNS = ['t', 'unknowns', 'iterations', 'volume'] as const;

const GROUPS = ['integrals', 'probes', 'forces'] as const;

/** The keys that lead from a step to one number. */
type Column = readonly string[];

/** `history.csv`: a row for each step, written as it ends. A probe outside the domain is blank. */
export function historyWriter(): OutputFormat {
  return {
    files: () => [FILE],
    open(folder, { restored }) {
      const steps = [...(restored?.steps ?? [])];
      let columns: Column[] | undefined;
      // A resumed run writes the file afresh, since the user may have deleted it.
      async function rewrite(): Promise<void> {
        const all = (columns = columnsOf(steps));
        await folder.write(FILE, header(all) + steps.map((step) => row(step, all)).join(''));
      }
      return {
        slab({ step }: Slab): Promise<void> {
          steps.push(step);
          // A probe shows its fields only once it is in the domain.
          const fits = columns && columnsOf([step]).length <= columns.length;
          return fits ? folder.append(FILE, row(step, columns!)) : rewrite();
        },
        async finish(): Promise<void> {
          if (!columns && restored) await rewrite();
        },
      };
    },
  };
}

/** All probes take the shape of the first that is in the domain. */
function columnsOf(steps: readonly Step[]): Column[] {
  const probe = steps
    .flatMap(({ probes }) => Object.values(probes))
    .find((value) => value !== null);
  return GROUPS.flatMap((group) =>
    Object.entries(steps[0][group] ?? {}).flatMap(([name, value]) =>
      leaves(value ?? probe, [group, name]),
    ),
  );
}

function leaves(value: unknown, path: Column): Column[] {
  if (typeof value !== 'object' || value === null) return [path];
  return Object.entries(value).flatMap(([key, entry]) => leaves(entry, [...path, key]));
}

function row(step: Step, columns: readonly Column[]): string {
  const at = (column: Column): unknown =>
    column.reduce<unknown>((value, key) => (value as Record<string, unknown> | null)?.[key], step);
  return `${[...FIXED_COLUMNS.map((column) => step[column]), ...columns.map(at)].join(',')}\n`;
}

function header(all: readonly Column[]): string {
  const columns: string[] = [...FIXED_COLUMNS];
  for (const [group, name, ...keys] of all) {
    const suffix = keys.map((key) => `.${'xyz'[Number(key)] ?? key}`).join('');
    // A spreadsheet would take a name such as =A1 or 1e3 for a formula or a number.
    let column = (/^\p{L}/u.test(name) && group !== 'forces' ? name : `${group}.${name}`) + suffix;
    while (columns.includes(column)) column = `${group}.${column}`;
    columns.push(column);
  }
  const line = `${columns.map(quote).join(',')}\n`;
  // Without a mark, Excel reads UTF-8 as the system's code page.
  return /\P{ASCII}/u.test(line) ? `\ufeff${line}` : line;
}

function quote(column: string): string {
  return /^[\p{L}\p{N}_.]+$/u.test(column) ? column : `"${column.replaceAll('"', '""')}"`;
}
