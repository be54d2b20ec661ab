// For Slabwise's own packages. These may change in any release.
export { html } from '../controls/dom.js';
export { fromBase64, toBase64 } from '../packing/integers.js';
export { framesOf, START_INDEX, type IndexedFrame } from '../packing/slab-frames.js';
export { everyNth, isWanted, NO_FRAMES, select, type Selection } from '../packing/thinning.js';
export { ROOM_FOR_FRAMES } from '../page/report-page.js';
export { runFigures } from '../quantities.js';
export { createScale, fitsAxis, type Axis, type Tick } from '../scale.js';
