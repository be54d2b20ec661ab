import { aggregationPlugin } from '@slabwise/aggregation';
import { createRegistry, type FileReader, type Plugin, type Registry } from '@slabwise/core';
import { equationsPlugin } from '@slabwise/equations';
import { spacesPlugin } from '@slabwise/fe-spaces';
import { geometryPlugin } from '@slabwise/geometry';
import { ghostPenaltyPlugin } from '@slabwise/ghost-penalty';
import { ioPlugin } from '@slabwise/io';
import { meshPlugin } from '@slabwise/mesh';
import { quadraturePlugin } from '@slabwise/quadrature';
import { solversPlugin } from '@slabwise/solvers';
import { timeSchemesPlugin } from '@slabwise/time-schemes';

/** The methods that every problem can choose by name. */
export const defaultPlugins: readonly Plugin[] = [
  geometryPlugin,
  meshPlugin,
  quadraturePlugin,
  spacesPlugin,
  aggregationPlugin,
  ghostPenaltyPlugin,
  timeSchemesPlugin,
  equationsPlugin,
  solversPlugin,
  ioPlugin,
];

export interface PluginOptions {
  /** Methods beyond the default ones. */
  readonly plugins?: readonly Plugin[];
  /** Reads the files that the problem names. `slabwise/node` has `fileReader(folder)`. */
  readonly readFile?: FileReader;
}

export function registryWith({ plugins = [] }: PluginOptions): Registry {
  return createRegistry(defaultPlugins.concat(plugins));
}
