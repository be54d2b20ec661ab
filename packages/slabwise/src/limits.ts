export const LIMITS = {
  slabs: 100_000,
  shapeDepth: 32,
  shapes: 10_000,
  /** Of `boundary`, `report.integrals` and `report.probes`, each. */
  entries: 1000,
  /** In bytes, unless the caller knows better. */
  memory: 8e9,
} as const;
