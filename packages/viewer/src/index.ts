export { packFrame, type FrameContents } from './packing/frame.js';
export { packMesh } from './packing/mesh.js';
export { reportPage } from './page/report-page.js';
export type { Report } from './page/report.js';
export type { Frame, PackedMesh, Recording } from './recording.js';
export { createViewer, type Viewer } from './viewer.js';
