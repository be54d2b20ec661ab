export { readGmsh } from './models/gmsh/gmsh.js';
export { readStl } from './models/stl.js';
export { ioPlugin } from './plugin.js';
export type { Origin, ReadError } from './problem-file/origin.js';
export { readProblem, type ProblemDocument } from './problem-file/read-problem.js';
export { historyWriter } from './writers/history.js';
export { reportWriter } from './writers/report.js';
export { resultWriter } from './writers/result.js';
export { vtkWriter } from './writers/vtk.js';
