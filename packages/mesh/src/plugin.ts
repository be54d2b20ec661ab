import { defineEntry, definePlugin, type Plugin } from '@slabwise/core';
import { cartesianMesh } from './cartesian-mesh.js';
import { simplexGrid } from './simplex-grid.js';

export const meshPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'mesh',
  meshes: {
    grid: /* @__PURE__ */ defineEntry({
      summary: 'A box of equal cells',
      options: (kit) =>
        kit.z.strictObject({
          min: kit.z.array(kit.number()).describe('The lowest corner'),
          max: kit.z.array(kit.number()).describe('The highest corner'),
          cells: kit.z.array(kit.number()).describe('How many cells lie along each axis'),
          shape: kit.z
            .enum(['cube', 'simplex'])
            .default('cube')
            .describe('simplex splits each cell into 2 triangles or 6 tetrahedra'),
        }),
      create: (options) => (options.shape === 'simplex' ? simplexGrid : cartesianMesh)(options),
    }),
  },
});
