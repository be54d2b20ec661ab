export { fileReader, readProblemFile } from '@slabwise/io/node';
export { saveRun, type SaveOptions } from './save-run.js';
export { solve, type ThreadOptions } from './threads.js';
