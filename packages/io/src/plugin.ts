import { defineEntry, definePlugin, isSlabwiseError, type Plugin } from '@slabwise/core';
import { readGmsh } from './models/gmsh/gmsh.js';
import { readStl } from './models/stl.js';
import { historyWriter } from './writers/history.js';
import { reportWriter } from './writers/report.js';
import { resultWriter } from './writers/result.js';
import { vtkWriter } from './writers/vtk.js';

const PATH = 'A path, relative to the problem file';

/** A fault that is not in an option is in the file. */
function fromFile<Product>(read: () => Product): Product {
  try {
    return read();
  } catch (error) {
    throw isSlabwiseError(error) && error.path?.[0] !== 'scale'
      ? Object.assign(error, { path: ['file'] })
      : error;
  }
}

export const ioPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'io',
  meshes: {
    gmsh: /* @__PURE__ */ defineEntry({
      summary: 'Triangles or tetrahedra from a Gmsh file',
      impliedBy: 'file',
      options: (kit) => kit.z.strictObject({ file: kit.file().describe(PATH) }),
      create: ({ file }) => fromFile(() => readGmsh(file)),
    }),
  },
  shapes: {
    stl: /* @__PURE__ */ defineEntry({
      summary: 'The solid within a closed STL surface',
      options: (kit) =>
        kit.z.strictObject({
          file: kit.file().describe(PATH),
          scale: kit.number().optional().describe('Multiplies its coordinates (1)'),
        }),
      create: ({ file, scale }) => fromFile(() => readStl(file, { scale })),
    }),
  },
  writers: {
    vtk: { summary: 'solution.pvd and a .vtu per step, for ParaView', create: vtkWriter },
    history: {
      summary: 'history.csv: volume, integrals and probes by step',
      create: historyWriter,
    },
    result: { summary: 'result.json: errors, timings, warnings and steps', create: resultWriter },
    report: { summary: 'report.html: the animated solution and its plots', create: reportWriter },
  },
});
