import { findBreaches } from './import-rule.js';
import { ROOT } from './workspace.js';

const breaches = findBreaches(ROOT);
for (const breach of breaches) console.error(breach);
process.exitCode = breaches.length > 0 ? 1 : 0;
