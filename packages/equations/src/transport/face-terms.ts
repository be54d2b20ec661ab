import {
  add,
  dot,
  faces,
  inPhase,
  integral,
  jump,
  mean,
  subtract,
  times,
} from '@slabwise/assembly';
import type { Expression } from '@slabwise/core';
import { apply } from '@slabwise/expression';
import { nitschePenalty, type Terms } from '../terms.js';
import type { Species } from './species.js';

/** Symmetric interior penalty, with upwinding. A continuous space needs none. */
export function faceTerms(species: Species): Terms {
  if (species.continuous) return {};
  const { u, v, mu, w, scale, exact, at, grad, n } = species;
  const measure = inPhase(species.phase, faces);
  const meanFlux = (s: Expression): Expression => mean(times(mu, dot(grad(s), n)));
  const penalty = (diffusion: Expression): Expression => mean(nitschePenalty(species, diffusion));
  const flow = dot(mean(w), n);
  const diffusive = subtract(
    times(penalty(mu), jump(u), jump(v)),
    add(times(meanFlux(u), jump(v)), times(meanFlux(v), jump(u))),
  );
  const convective = times(
    jump(u),
    subtract(times(0.5, apply('abs', flow), jump(v)), times(flow, mean(v))),
  );
  return {
    residual: [integral(measure, diffusive, convective)],
    energy: [integral(measure, times(scale, penalty(at(exact ?? u).mu), jump(u), jump(u)))],
  };
}
