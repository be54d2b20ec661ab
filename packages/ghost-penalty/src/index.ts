export { bulkGhostPenalty } from './bulk.js';
export { faceGhostPenalty } from './face.js';
export type { GhostPenaltyOptions } from './ghost-penalty.js';
export { noStabilisation } from './none.js';
export { ghostPenaltyPlugin } from './plugin.js';
export { weakGhostPenalty } from './weak.js';
