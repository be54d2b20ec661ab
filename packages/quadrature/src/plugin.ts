import { definePlugin, type Plugin } from '@slabwise/core';
import { heightFunctionQuadrature } from './height-function.js';

export const quadraturePlugin: Plugin = /* @__PURE__ */ definePlugin({
  name: 'quadrature',
  quadratures: {
    'height-function': {
      summary: 'Exact on flat boundaries, and of high order on curved ones',
      create: heightFunctionQuadrature,
    },
  },
});
