import type { BoundaryRule, Part, Rule } from '@slabwise/core';
import { undefinedSurface } from '../sweep/fields.js';
import type { Stretch } from './boundaries.js';
import { leaderOf, type Zone } from './rooms.js';
import type { Survey } from './survey.js';

type Weighted = Pick<Stretch, 'points' | 'weights'>;

/** Gathers joined zones into parts, and tells each zone its part. */
export function gatherParts({ rooms, boundaries, full }: Survey, cellVolume: number): Part[] {
  const leaderToZones = new Map<Zone | undefined, Zone[]>();
  for (const zone of rooms.flatMap(({ zones }) => zones)) {
    const leader = full ? undefined : leaderOf(zone);
    if (!leaderToZones.has(leader)) leaderToZones.set(leader, []);
    leaderToZones.get(leader)!.push(zone);
  }
  const parts: Part[] = [];
  for (const zones of leaderToZones.values()) {
    const fragments = zones.flatMap((zone) => zone.fragments.splice(0));
    const rule = full ? undefined : mergeRules(fragments);
    if (rule?.weights.length === 0) continue;
    for (const zone of zones) zone.part = parts.length;
    const own = boundaryRules(boundaries.filter(({ zone }) => zone.part === parts.length));
    const volume = rule ? sum(rule.weights) : cellVolume;
    parts.push(rule ? { volume, rule, boundaries: own } : { volume, boundaries: own });
  }
  return parts;
}

export function sum(values: Float64Array): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function mergeRules(rules: readonly Weighted[]): Rule {
  return {
    points: merge(rules, (rule) => rule.points),
    weights: merge(rules, (rule) => rule.weights),
  };
}

function boundaryRules(found: Survey['boundaries']): BoundaryRule[] {
  const groups = new Map<string, { names: string[]; stretches: Stretch[] }>();
  for (const { names, stretch } of found) {
    const key = JSON.stringify(names);
    if (!groups.has(key)) groups.set(key, { names, stretches: [] });
    groups.get(key)!.stretches.push(stretch);
  }
  return [...groups.values()]
    .map(({ names, stretches }) => ({
      points: merge(stretches, (stretch) => stretch.points),
      weights: merge(stretches, (stretch) => stretch.weights),
      names,
      normals: merge(stretches, (stretch) => stretch.normals),
      speeds: merge(stretches, (stretch) => stretch.speeds),
    }))
    .filter(({ weights }) => weights.length > 0);
}

/** Concatenates one array of each rule, without the points that have no weight. */
function merge<Source extends Weighted>(
  rules: readonly Source[],
  select: (rule: Source) => readonly number[],
): Float64Array {
  let capacity = 0;
  for (const rule of rules) capacity += select(rule).length;
  const merged = new Float64Array(capacity);
  let length = 0;
  for (const rule of rules) length = append(select(rule), rule.weights, merged, length);
  return length === capacity ? merged : merged.subarray(0, length);
}

function append(
  values: readonly number[],
  weights: readonly number[],
  out: Float64Array,
  start: number,
): number {
  const width = (values.length / weights.length) | 0;
  let end = start;
  for (let index = 0; index < weights.length; index++) {
    if (weights[index] <= 0) continue;
    for (let at = index * width; at < (index + 1) * width; at++) {
      if (!Number.isFinite(values[at])) throw undefinedSurface();
      out[end++] = values[at];
    }
  }
  return end;
}
