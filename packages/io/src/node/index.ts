export { fileReader } from './file-reader.js';
export { CHECKPOINT } from './manifest.js';
export { openOutputFolder, type DiskFolder } from './output-folder.js';
export { readCheckpoint } from './read-checkpoint.js';
export { readProblemFile } from './read-problem-file.js';
export type { Snapshot } from './snapshots.js';
export { createFolder } from './prepare-folder.js';
export { systemCause } from './system-errors.js';
