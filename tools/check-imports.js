import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findBreaches, findStaleRows } from './import-rule.js';
import { ROOT } from './workspace.js';

const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
const breaches = [...findBreaches(ROOT), ...findStaleRows(ROOT, page)];
for (const breach of breaches) console.error(breach);
process.exitCode = breaches.length > 0 ? 1 : 0;
