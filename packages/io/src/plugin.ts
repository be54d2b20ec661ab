import { definePlugin, isSlabwiseError, type Entry, type Plugin } from '@slabwise/core';
import { readGmsh } from './models/gmsh/gmsh.js';
import { readStl } from './models/stl.js';
import { historyWriter } from './writers/history.js';
import { resultWriter } from './writers/result.js';
import { vtkWriter } from './writers/vtk.js';

function fileEntry<Product>(
  summary: string,
  read: (bytes: Uint8Array) => Product,
): Entry<Product, { file: Uint8Array }> {
  return {
    summary,
    impliedBy: 'file',
    options: (kit) =>
      kit.z.strictObject({ file: kit.file().describe('A path, relative to the problem file') }),
    create({ file }) {
      try {
        return read(file);
      } catch (error) {
        throw isSlabwiseError(error) ? Object.assign(error, { path: ['file'] }) : error;
      }
    },
  };
}

export const ioPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'io',
  meshes: { gmsh: /* @__PURE__ */ fileEntry('Triangles or tetrahedra from a Gmsh file', readGmsh) },
  shapes: { stl: /* @__PURE__ */ fileEntry('The solid within a closed STL surface', readStl) },
  writers: {
    vtk: { summary: 'solution.pvd and a .vtu per step, for ParaView', create: vtkWriter },
    history: {
      summary: 'history.csv: volume, integrals and probes by step',
      create: historyWriter,
    },
    result: { summary: 'result.json: errors, timings, warnings and steps', create: resultWriter },
  },
});
