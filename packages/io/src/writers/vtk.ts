import type { OutputFormat, Slab } from '@slabwise/core';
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
    open(folder) {
      let opening = OPENING;
      return {
        async slab(slab: Slab): Promise<void> {
          const name = frameName(slab.index);
          await folder.write(name, encodeVtu(slab.picture()));
          const entry = `<DataSet timestep="${slab.end}" part="0" file="${name}"/>\n`;
          await folder.append(COLLECTION, opening + entry, CLOSING);
          opening = '';
        },
      };
    },
  };
}
