// The command loads a few bundled files, which is much quicker than hundreds of modules.
import { join } from 'node:path';
import { bundle } from './bundle.js';
import { ROOT } from './workspace.js';

const dist = join(ROOT, 'packages/slabwise/dist');
await bundle([join(dist, 'node/launch.js'), join(dist, 'node/worker.js')], join(dist, 'command'));
