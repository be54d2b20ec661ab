import { defineEntry, definePlugin, type Plugin } from '@slabwise/core';
import { navierStokes, stokes } from './flow/flow.js';
import { navierStokesSchema, stokesSchema, transportSchema, twoPhaseSchema } from './schemas.js';
import { transport } from './transport/transport.js';
import { twoPhase } from './transport/two-phase.js';

export const equationsPlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'equations',
  equations: {
    transport: /* @__PURE__ */ defineEntry({
      summary: 'du/dt + w.grad u - div(mu grad u) + c u = f, where the coefficients may use u',
      options: transportSchema,
      create: transport,
    }),
    'two-phase': /* @__PURE__ */ defineEntry({
      summary:
        "Transport inside and outside the domain, with Henry's law; pairs are [inside, outside]",
      options: twoPhaseSchema,
      create: twoPhase,
    }),
    stokes: /* @__PURE__ */ defineEntry({
      summary: 'Creeping incompressible flow',
      options: stokesSchema,
      create: stokes,
    }),
    'navier-stokes': /* @__PURE__ */ defineEntry({
      summary: 'Incompressible flow',
      options: navierStokesSchema,
      create: navierStokes,
    }),
  },
});
