import { registryWith, type PluginOptions } from '../default-plugins.js';
import { blame } from './blame.js';
import { resolveGeometry, type Geometry } from './geometry.js';
import { readOutline, type Outline } from './outline.js';
import { showPath } from './paths.js';

export interface OpenProblem {
  readonly outline: Outline;
  readonly geometry: Geometry;
  /** Readies any later error to leave the library, by naming the key that caused it. */
  explain(error: unknown): unknown;
}

/** The first step of everything that takes a problem. */
export function openProblem(problem: unknown, options: PluginOptions): OpenProblem {
  try {
    const outline = readOutline(problem);
    const geometry = resolveGeometry(outline, registryWith(options), options.readFile);
    const explain = (error: unknown): unknown =>
      showPath(blame(error, outline, geometry.inputToFormula));
    return { outline, geometry, explain };
  } catch (error) {
    throw showPath(error);
  }
}
