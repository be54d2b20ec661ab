import { assist } from '@slabwise/time-schemes/internal';
import { openProblem } from '../resolve/open-problem.js';
import { resolveSimulation } from '../resolve/simulation.js';
import { loadPlugins } from './load-plugins.js';
import { portCrew } from './port-crew.js';
import type { Assignment } from './threads.js';

/** Sets up the same simulation as the first thread, and works on it. */
export async function assistWith({
  problem,
  pluginModules,
  pathToBytes,
  wiring,
}: Assignment): Promise<void> {
  const plugins = await loadPlugins(pluginModules);
  const { outline, geometry } = openProblem(problem, {
    plugins,
    readFile: (path) => pathToBytes.get(path)!,
  });
  await assist(resolveSimulation(outline, geometry), portCrew(wiring));
}
