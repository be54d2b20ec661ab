import type { OutputFolder, OutputFormat, Slab, Step } from '@slabwise/core';
import { encodeVtu } from './vtu.js';

const COLLECTION = 'solution.pvd';
const OPENING = '<?xml version="1.0"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n';
const CLOSING = '</Collection>\n</VTKFile>\n';

function frameName(index: number): string {
  return `solution-${String(index + 1).padStart(6, '0')}.vtu`;
}

/** One .vtu for the end of each slab, and a `solution.pvd` that lists those written so far. */
export function vtkWriter(): OutputFormat {
  return {
    files: (slabCount) => [
      COLLECTION,
      ...Array.from({ length: slabCount }, (_, i) => frameName(i)),
    ],
    open(folder, { restored }) {
      let opening: string | undefined;
      async function list(entries: string): Promise<void> {
        opening ??= restored ? await mendCollection(folder, restored.steps) : OPENING;
        await folder.append(COLLECTION, opening + entries, CLOSING);
        opening = '';
      }
      return {
        async slab(slab: Slab): Promise<void> {
          await folder.write(frameName(slab.index), encodeVtu(slab.picture()));
          await list(entry(slab.index, slab.end));
        },
        async finish(): Promise<void> {
          if (restored && opening === undefined) await list('');
        },
      };
    },
  };
}

function entry(index: number, time: number): string {
  return `<DataSet timestep="${time}" part="0" file="${frameName(index)}"/>\n`;
}

/** A user may have deleted files, as to free the disk. Gives the text that the collection then lacks. */
async function mendCollection(folder: OutputFolder, steps: readonly Step[]): Promise<string> {
  let body = OPENING;
  for (const [index, { t }] of steps.entries())
    if (await folder.read(frameName(index))) body += entry(index, t);
  if (new TextDecoder().decode(await folder.read(COLLECTION)) === body + CLOSING) return '';
  await folder.remove(COLLECTION);
  return body;
}
