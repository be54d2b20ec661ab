import { lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, parse, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inputError, unknownName } from '@slabwise/core';
import { readProblem } from '@slabwise/io';
import { createFolder, systemCause } from '@slabwise/io/node/internal';
import { findParts } from '../../resolve/paths.js';
import { packageFile } from '../package-files.js';
import { printableJson, printableLines, type Terminal } from '../terminal.js';

interface Example {
  readonly name: string;
  readonly title: string;
  /** The problem file, and then the files that it names. */
  readonly files: readonly string[];
}

const EXAMPLES = 'dist/examples';
const SCHEMA = 'dist/problem.schema.json';

export function examplesCommand({ json }: { json?: boolean }, terminal: Terminal): void {
  const examples = exampleNames().map(readExample);
  if (json) return terminal.out(printableJson(examples));
  const width = Math.max(...examples.map(({ name }) => name.length));
  const rows = examples.map(({ name, title }) => `${name.padEnd(width)}  ${title}`);
  terminal.out(printableLines([...rows, '', 'Copy one with: slabwise init NAME']));
}

/** Writes all of an example's files or none, and replaces no file. */
export function initCommand(written: string, directory: string, terminal: Terminal): void {
  const [name, known] = [written.replace(/\.ya?ml$/, ''), exampleNames()];
  if (!known.includes(name)) throw inputError(unknownName('example', name, known));
  const copies = readExample(name).files.map((file, index) => {
    const heading = index === 0 ? `# yaml-language-server: $schema=${schemaFrom(directory)}\n` : '';
    const content = Buffer.concat([Buffer.from(heading), readShipped(file)]);
    return { path: join(directory, file), content };
  });
  const created: string[] = [];
  try {
    // Examples may share a mesh or a surface.
    const wanted = copies.filter((copy, index) => index === 0 || !isInPlace(copy));
    const taken = wanted.find(({ path }) => lstatSync(path, { throwIfNoEntry: false }));
    if (taken) {
      throw inputError(
        `${taken.path} exists already, so nothing was copied. Move it, or name another folder: slabwise init ${name} FOLDER.`,
      );
    }
    createFolder(resolve(directory));
    for (const { path, content } of wanted) {
      writeFileSync(path, '', { flag: 'wx' });
      created.push(path);
      writeFileSync(path, content);
    }
  } catch (error) {
    for (const path of created) rmSync(path);
    throw inputError(`cannot write to ${directory}: ${systemCause(error)}. Choose another folder.`);
  }
  const next = `Solve it with: slabwise run ${shellWord(copies[0].path)}`;
  terminal.out(printableLines([`Created ${created.join(' and ')}.`, next]));
}

function isInPlace({ path, content }: { path: string; content: Buffer }): boolean {
  return (
    !!lstatSync(path, { throwIfNoEntry: false })?.isFile() && content.equals(readFileSync(path))
  );
}

function exampleNames(): string[] {
  const files = readdirSync(packageFile(EXAMPLES)).filter((file) => file.endsWith('.yaml'));
  return files.map((file) => parse(file).name).toSorted();
}

function readExample(name: string): Example {
  const { value } = readProblem(readShipped(`${name}.yaml`));
  const shipped: unknown[] = readdirSync(packageFile(EXAMPLES));
  const named = findParts(value, (part) => shipped.includes(part)).map(({ part }) => String(part));
  return { name, title: String(value.title ?? ''), files: [`${name}.yaml`, ...new Set(named)] };
}

function readShipped(file: string): Buffer {
  return readFileSync(packageFile(`${EXAMPLES}/${file}`));
}

/** Within the project that installed Slabwise, a relative path, which holds on other machines too. */
function schemaFrom(directory: string): string {
  const [schema, folder] = [packageFile(SCHEMA), resolve(directory)];
  const [project] = schema.split(`${sep}node_modules${sep}`);
  const top = project === schema ? dirname(dirname(packageFile('.'))) : project;
  if (!`${folder}${sep}`.startsWith(`${top}${sep}`)) return pathToFileURL(schema).href;
  return relative(folder, schema).replaceAll(sep, '/');
}

function shellWord(path: string): string {
  const word = path.startsWith('-') ? `.${sep}${path}` : path;
  if (/^[\p{L}\p{N}_./-]+$/u.test(word)) return word;
  return sep === '/' ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}
