import { defineEquation } from '@slabwise/assembly';
import type { Equation } from '@slabwise/core';
import type { Placed } from '../boundary-conditions.js';
import { joinTerms, type Terms } from '../terms.js';
import {
  boundaryTerms,
  fluxData,
  placeScalarConditions,
  type BoundaryCondition,
} from './boundary-terms.js';
import { faceTerms } from './face-terms.js';
import { cellTerms, declareSpecies, type Species, type SpeciesOptions } from './species.js';

export interface TransportOptions extends SpeciesOptions {
  readonly boundary?: readonly BoundaryCondition[];
}

/** du/dt + w . grad u - div(mu grad u) + c u = f */
export function transport(options: TransportOptions): Equation {
  const conditions = placeScalarConditions(options.boundary);
  return defineEquation((context) => speciesTerms(declareSpecies(context, options), conditions));
}

/** All that one phase contributes. */
export function speciesTerms(
  species: Species,
  conditions: readonly Placed<BoundaryCondition>[],
): Required<Terms> {
  return joinTerms(
    cellTerms(species, fluxData(species, conditions)),
    faceTerms(species),
    ...conditions.map((condition) => boundaryTerms(species, condition)),
  );
}
