import type { Point, Region, Surface } from '@slabwise/core';

/** Whether a region holds a point, given on which side of each surface that lies. */
export function holds(region: Region, isBelow: (surface: Surface) => boolean): boolean {
  return simplify(region, isBelow) === true;
}

/** What is left of a region once the side of some surfaces is known. Names are dropped. */
export function simplify(
  region: Region,
  isBelow: (surface: Surface) => boolean | undefined,
): Region {
  if (typeof region === 'boolean') return region;
  if (region.kind === 'below') return isBelow(region.surface) ?? region;
  if (region.kind === 'named') return simplify(region.region, isBelow);
  if (region.kind === 'complement') {
    const inner = simplify(region.region, isBelow);
    return typeof inner === 'boolean' ? !inner : { kind: 'complement', region: inner };
  }
  const decisive = region.kind === 'union';
  const regions: Region[] = [];
  for (const member of region.regions) {
    const rest = simplify(member, isBelow);
    if (rest === decisive) return decisive;
    if (rest !== !decisive) regions.push(rest);
  }
  return regions.length > 1 ? { kind: region.kind, regions } : (regions[0] ?? !decisive);
}

function walk(region: Region, visit: (node: Exclude<Region, boolean>) => void): void {
  if (typeof region === 'boolean') return;
  visit(region);
  if ('region' in region) walk(region.region, visit);
  else if ('regions' in region) for (const member of region.regions) walk(member, visit);
}

/** Each surface once, in the order of the trees. */
export function surfacesOf(regions: readonly Region[]): Surface[] {
  const surfaces = new Set<Surface>();
  for (const region of regions) {
    walk(region, (node) => node.kind === 'below' && surfaces.add(node.surface));
  }
  return [...surfaces];
}

/** The region itself as `all`, then each of its named subtrees. */
export function namedRegions(region: Region): { names: string[]; regions: Region[] } {
  const names = ['all'];
  const regions = [region];
  walk(region, (node) => {
    if (node.kind !== 'named') return;
    names.push(node.name);
    regions.push(node.region);
  });
  return { names, regions };
}

const bounds = /* @__PURE__ */ new Float64Array(8);

/** `true` or `false` if the bounds show the whole box to be in or out. */
export function restrictToBox(region: Region, lower: Point, upper: Point): Region {
  return simplify(region, (surface) => {
    surface.bounds(lower, upper, bounds);
    return bounds[1] < 0 ? true : bounds[0] > 0 ? false : undefined;
  });
}

/** A region that is one side of one curved surface. */
export interface LoneSurface {
  readonly surface: Surface;
  /** The sign of the surface's function in the region. */
  readonly inside: number;
  readonly names: readonly string[];
}

export function asLoneSurface(region: Region): LoneSurface | undefined {
  const names = ['all'];
  let inside = -1;
  for (let node = region; typeof node !== 'boolean'; node = node.region) {
    if (node.kind === 'below') {
      return node.surface.plane ? undefined : { surface: node.surface, inside, names };
    }
    if (node.kind === 'complement') inside = -inside;
    else if (node.kind !== 'named') break;
    else if (!names.includes(node.name)) names.push(node.name);
  }
  return undefined;
}
