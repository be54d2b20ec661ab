import { test } from 'node:test';
import { checkStabilisation, checkTimeScheme } from '@slabwise/verify';
import { facetPatch } from './facet-patch.mjs';
import { thetaScheme } from './theta.mjs';

test('the facet patch is sound', async () => {
  await checkStabilisation(facetPatch());
});

test('the theta scheme has order 2 at one half, and order 1 above', async () => {
  await checkTimeScheme(thetaScheme({ theta: 0.5 }), { order: 2, degree: 1 });
  await checkTimeScheme(thetaScheme({ theta: 0.7 }), { order: 1, degree: 1 });
});
