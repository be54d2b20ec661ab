import type { CellForm, Mesh } from '@slabwise/core';

/** Kinds must fit a byte, and each form needs tables of its own. Further cells have no kind. */
export const MOST_KINDS = 255;
const MOST_FORMS = 32;

/** A face of a cell that lies on the mesh's boundary. */
export interface Wall {
  readonly cell: number;
  readonly face: number;
  /** As a boundary rule has them. */
  readonly names: readonly string[];
}

/** Cells of one kind are translates, and have walls of the same names at the same faces. */
export interface CellKind {
  /** From 1 on. */
  readonly number: number;
  readonly form: CellForm;
  /** A bit for each face that is a wall. */
  readonly wallFaces: number;
  /** Those of its first cell. */
  readonly walls: readonly Wall[];
}

export interface CellKinds {
  readonly cellToKind: Uint8Array;
  readonly kinds: readonly CellKind[];
}

/** Only a cache. */
const meshToKinds = /* @__PURE__ */ new WeakMap<Mesh, CellKinds>();

export function kindsOf(mesh: Mesh): CellKinds {
  if (!meshToKinds.has(mesh)) meshToKinds.set(mesh, findKinds(mesh));
  return meshToKinds.get(mesh)!;
}

function findKinds(mesh: Mesh): CellKinds {
  const cellToKind = new Uint8Array(mesh.cellCount);
  const kinds: CellKind[] = [];
  const formToKinds = new Map<CellForm, CellKind[]>();

  function search(cell: number, form: CellForm, wallFaces: number): CellKind | undefined {
    if (formToKinds.size < MOST_FORMS && !formToKinds.has(form)) formToKinds.set(form, []);
    const siblings = formToKinds.get(form);
    const known = siblings?.find(
      (kind) => kind.wallFaces === wallFaces && hasWalls(mesh, cell, kind),
    );
    if (known || !siblings || kinds.length === MOST_KINDS) return known;
    const kind = { number: kinds.length + 1, form, wallFaces, walls: wallsOf(mesh, cell) };
    kinds.push(kind);
    siblings.push(kind);
    return kind;
  }

  let kind: CellKind | undefined;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const form = mesh.form(cell);
    let wallFaces = 0;
    for (let face = 0; face < mesh.faceCount; face++)
      if (mesh.neighbour(cell, face) < 0) wallFaces |= 1 << face;
    if (wallFaces !== 0 || kind?.wallFaces !== 0 || kind.form !== form)
      kind = search(cell, form, wallFaces);
    if (kind) cellToKind[cell] = kind.number;
  }
  return { cellToKind, kinds };
}

function wallsOf(mesh: Mesh, cell: number): Wall[] {
  return Array.from({ length: mesh.faceCount }, (_, face) => face)
    .filter((face) => mesh.neighbour(cell, face) < 0)
    .map((face) => ({ cell, face, names: ['all', ...mesh.wallNames(cell, face)] }));
}

function hasWalls(mesh: Mesh, cell: number, { walls }: CellKind): boolean {
  return walls.every(({ cell: model, face }) =>
    haveSameNames(mesh.wallNames(cell, face), mesh.wallNames(model, face)),
  );
}

export function haveSameNames(names: readonly string[], others: readonly string[]): boolean {
  if (names === others) return true;
  if (names.length !== others.length) return false;
  for (let k = 0; k < names.length; k++) if (names[k] !== others[k]) return false;
  return true;
}
