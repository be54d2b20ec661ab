// What the command is built from. This entry point is not public: it may change in any release.
export { CHECKPOINT } from '../manifest.js';
export { readCheckpoint } from '../read-checkpoint.js';
export type { Snapshot } from '../snapshots.js';
export { createFolder } from '../prepare-folder.js';
export { systemCause } from '../system-errors.js';
