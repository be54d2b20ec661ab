// The entry point of each further thread of a run. Nothing imports it.
import { workerData } from 'node:worker_threads';
import { assist } from '@slabwise/time-schemes/internal';
import { openProblem } from '../resolve/open-problem.js';
import { resolveSimulation } from '../resolve/simulation.js';
import { loadPlugins } from './load-plugins.js';
import { portCrew } from './port-crew.js';
import type { Assignment } from './threads.js';

const { problem, pluginModules, pathToBytes, wiring } = workerData as Assignment;
const plugins = await loadPlugins(pluginModules);
const { outline, geometry } = openProblem(problem, {
  plugins,
  readFile: (path) => pathToBytes.get(path)!,
});
await assist(resolveSimulation(outline, geometry), portCrew(wiring));
