// The command loads a few bundled files, which is much quicker than hundreds of modules.
import { join } from 'node:path';
import { bundle } from './bundle.js';
import { ROOT } from './workspace.js';

const dist = join(ROOT, 'packages/slabwise/dist');
await bundle(
  ['launch', 'worker', 'assistant'].map((name) => join(dist, `node/${name}.js`)),
  join(dist, 'command'),
);
