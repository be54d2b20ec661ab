import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { readProblemFile } from 'slabwise/node';
import { ROOT } from '../workspace.js';

/** One of docs/examples, changed as `--set` would change it. */
export async function example(name, changes = {}) {
  const settings = Object.entries(changes).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  return (await readProblemFile(join(ROOT, 'docs/examples', `${name}.yaml`), settings)).value;
}

export function saveFigure(name, content) {
  mkdirSync(join(ROOT, 'docs/figures'), { recursive: true });
  writeFileSync(join(ROOT, 'docs/figures', name), content);
}

/** Replaces what a page of docs/ holds between `<!-- NAME -->` and `<!-- /NAME -->`. */
export async function fillPage(page, nameToText) {
  const file = join(ROOT, 'docs', page);
  let content = readFileSync(file, 'utf8');
  for (const [name, text] of Object.entries(nameToText)) {
    const [opening, closing] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
    const [start, end] = [content.indexOf(opening), content.indexOf(closing)];
    if (start < 0 || end < start) throw new Error(`${page} lacks ${opening} ... ${closing}`);
    content = `${content.slice(0, start)}${opening}\n\n${text}\n\n${content.slice(end)}`;
  }
  writeFileSync(file, await format(content, { ...(await resolveConfig(file)), filepath: file }));
}

export function table(heading, rows) {
  return [heading, heading.map(() => '---'), ...rows]
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');
}

/** Two digits, or more. Null is a singular matrix's condition number. */
export function scientific(value, digits = 2) {
  return value?.toExponential(digits - 1).replace('+', '') ?? 'singular';
}

/** The machine, and what this process has taken so far. */
export function effort() {
  const { user, system } = process.cpuUsage();
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim() ?? 'a processor'}`;
  const seconds = Math.round((user + system) / 1e6);
  return `Measured with Node ${process.versions.node} on ${machine}, in ${seconds} s of CPU time.`;
}
