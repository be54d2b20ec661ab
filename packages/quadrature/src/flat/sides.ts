import type { Region, Surface } from '@slabwise/core';

const MOST_PLANES = 4;

/** Adds the region's surfaces to a list, each once. False if one is curved, or they are too many. */
export function listPlanes(region: Region, planes: Surface[]): boolean {
  if (typeof region === 'boolean') return true;
  if (region.kind === 'below') {
    if (planes.includes(region.surface)) return true;
    return region.surface.plane !== undefined && planes.push(region.surface) <= MOST_PLANES;
  }
  if ('region' in region) return listPlanes(region.region, planes);
  return region.regions.every((member) => listPlanes(member, planes));
}

/** Whether the region holds the points that lie above just the planes whose bits are set. */
export function holdsSides(region: Region, planes: readonly Surface[], sides: number): boolean {
  if (typeof region === 'boolean') return region;
  if (region.kind === 'below') return ((sides >> planes.indexOf(region.surface)) & 1) === 0;
  if ('region' in region) {
    return holdsSides(region.region, planes, sides) !== (region.kind === 'complement');
  }
  const decisive = region.kind === 'union';
  for (let index = 0; index < region.regions.length; index++) {
    if (holdsSides(region.regions[index], planes, sides) === decisive) return decisive;
  }
  return !decisive;
}

/** Adds the names of the subtrees that one enters or leaves between two sets of sides. */
export function addNamesBetween(
  region: Region,
  planes: readonly Surface[],
  from: number,
  to: number,
  names: string[],
): void {
  if (typeof region === 'boolean' || region.kind === 'below') return;
  if (region.kind === 'named' && !names.includes(region.name)) {
    const crossed = holdsSides(region, planes, from) !== holdsSides(region, planes, to);
    if (crossed) names.push(region.name);
  }
  if ('region' in region) return addNamesBetween(region.region, planes, from, to, names);
  for (const member of region.regions) addNamesBetween(member, planes, from, to, names);
}
