import { inputError, unknownName } from '@slabwise/core';
import { defaultPlugins, registryWith } from '../../default-plugins.js';
import { listMethods, type MethodHelp } from '../../describe/methods.js';
import { problemSchema } from '../../describe/problem-schema.js';
import { loadPlugins } from '../load-plugins.js';
import { printableJson, printableLines, type Terminal } from '../terminal.js';
import type { ProblemFlags } from './with-problem.js';

const LEGEND = [
  'An option with * must be given. Defaults are in brackets.',
  "An equation's exact, initial and boundary go at the top level of the problem.",
];

/** `topic` is the name of a method or a plugin, a kind, or the key of a problem that chooses one. */
export async function pluginsCommand(
  topic: string | undefined,
  flags: ProblemFlags,
  terminal: Terminal,
): Promise<void> {
  const all = listMethods([...defaultPlugins, ...(await loadPlugins(flags.plugin ?? []))]);
  const methods = all.filter((method) => topic === undefined || topicsOf(method).includes(topic));
  if (methods.length === 0) {
    const known = [...all.map(keyOf), ...all.map(({ name }) => name)];
    throw inputError(unknownName('method or kind', topic!, [...new Set(known)]));
  }
  if (flags.json) return terminal.out(printableJson(methods));
  const lines = methods.flatMap((method, index) => [
    ...(method.kind === methods[index - 1]?.kind ? [] : ['', method.key ?? method.kind]),
    ...describe(method),
  ]);
  terminal.out(printableLines([...LEGEND, ...lines]));
}

export async function schemaCommand(flags: ProblemFlags, terminal: Terminal): Promise<void> {
  const plugins = await loadPlugins(flags.plugin ?? []);
  terminal.out(printableJson(problemSchema(registryWith({ plugins }))));
}

function keyOf({ key, kind }: MethodHelp): string {
  return key?.split('.')[0] ?? kind;
}

function topicsOf(method: MethodHelp): (string | undefined)[] {
  return [method.name, method.plugin, method.kind, method.key, keyOf(method)];
}

function describe({ name, plugin, isDefault, summary, options }: MethodHelp): string[] {
  const isBuiltIn = defaultPlugins.some((own) => own.name === plugin);
  const remark = isDefault ? ' (the default)' : isBuiltIn ? '' : ` (from ${plugin})`;
  const rows = options.map((option) => [
    option.name && `${option.name}${option.required ? '*' : ''}`,
    option.type,
    option.description,
  ]);
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return [
    `  ${name}${remark}: ${summary}`,
    ...rows.map(
      (row) =>
        `      ${row
          .map((cell, column) => cell.padEnd(width(column)))
          .join('  ')
          .trim()}`,
    ),
  ];
}
