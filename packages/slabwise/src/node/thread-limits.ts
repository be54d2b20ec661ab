import type { ResourceLimits } from 'node:worker_threads';

/** A slab's cuts live for a whole slab. In a young generation this large, they are copied less often. */
export const THREAD_LIMITS: ResourceLimits = { maxYoungGenerationSizeMb: 48 };
