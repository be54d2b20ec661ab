import { definePlugin, type Plugin } from '@slabwise/core';
import { historyWriter } from './writers/history.js';
import { resultWriter } from './writers/result.js';
import { vtkWriter } from './writers/vtk.js';

export const ioPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'io',
  writers: {
    vtk: { summary: 'solution.pvd and a .vtu per step, for ParaView', create: vtkWriter },
    history: {
      summary: 'history.csv: volume, integrals and probes by step',
      create: historyWriter,
    },
    result: { summary: 'result.json: errors, timings, warnings and steps', create: resultWriter },
  },
});
