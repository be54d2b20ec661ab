import { defineEntry, definePlugin, type Plugin } from '@slabwise/core';
import { transport } from './transport.js';

export const equationsPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'equations',
  equations: {
    transport: /* @__PURE__ */ defineEntry({
      summary: 'du/dt + w.grad u - div(mu grad u) + c u = f',
      options: ({ z, formula, vector, boundaryNames }) => {
        const data = z.union([z.literal('exact'), formula()]);
        const condition = z.strictObject({
          on: boundaryNames().describe('A boundary name, or a list'),
          dirichlet: data.optional().describe('The value of u'),
          neumann: data.optional().describe('The value of mu du/dn'),
          robin: z
            .strictObject({ coefficient: formula(), value: data })
            .optional()
            .describe('mu du/dn + coefficient u = value'),
        });
        return z.strictObject({
          diffusion: formula().describe('mu'),
          velocity: vector().optional().describe('w (0)'),
          reaction: formula().optional().describe('c (0)'),
          source: formula().optional().describe('f (from exact, or 0)'),
          exact: formula().optional().describe('A known solution'),
          initial: formula().optional().describe('The initial value (from exact, or 0)'),
          boundary: z.array(condition).optional().describe('Conditions; later ones win'),
        });
      },
      create: transport,
    }),
  },
});
