import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

const FENCED = /^ *```[^]*?^ *```/gm;
const LINK = /\]\(([^)\s]+)\)/g;
const EXTERNAL = /^[a-z]+:/;

/** The links of a Markdown file that lead to no file, or to no heading in it. */
export function findBrokenLinks(file) {
  const prose = proseOf(file).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(LINK)]
    .map(([, link]) => link)
    .filter((link) => !EXTERNAL.test(link) && !arrives(file, link));
}

function arrives(file, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(file), path) : file;
  if (!existsSync(target)) return false;
  return !anchor || (statSync(target).isFile() && anchorsOf(target).includes(anchor));
}

/** As GitHub makes them. */
function anchorsOf(file) {
  return [...proseOf(file).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function proseOf(file) {
  return readFileSync(file, 'utf8').replace(FENCED, '');
}
