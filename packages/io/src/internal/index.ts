// What the command is built from. This entry point is not public: it may change in any release.
export { decodeCheckpoint, encodeCheckpoint } from '../checkpoints/checkpoint.js';
export { checksum } from '../checkpoints/checksum.js';
export type { Panel } from '../plots/panel.js';
export { plotSvg, type Plot } from '../plots/plot.js';
export { numbersToCsv } from '../tables/csv.js';
export { matrixMarket } from '../tables/matrix-market.js';
