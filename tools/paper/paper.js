// Redraws docs/figures, and rewrites the numbers in docs/paper.md. Arguments choose some parts only.
import { collidingDiscs } from './colliding-discs.js';
import { conditionByMeshSize, conditionByPosition } from './conditioning.js';
import { convergence } from './convergence.js';
import { effort, fillPage } from './pages.js';

const NAME_TO_PART = {
  position: conditionByPosition,
  refinement: conditionByMeshSize,
  convergence,
  discs: collidingDiscs,
};

const names = Object.keys(NAME_TO_PART);
const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". Choose from ${names.join(', ')}.`);
  process.exit(2);
}
for (const name of chosen.length > 0 ? chosen : names) {
  const started = performance.now();
  process.stderr.write(`${name}... `);
  await fillPage('paper.md', await NAME_TO_PART[name]());
  console.error(`${Math.round((performance.now() - started) / 1000)} s`);
}
if (chosen.length === 0) await fillPage('paper.md', { effort: effort() });
console.log('The figures are in docs/figures. Read docs/paper.md.');
