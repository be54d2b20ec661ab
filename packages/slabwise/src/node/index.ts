export { readProblemFile } from '@slabwise/io/node';
export { saveRun, type SaveOptions } from './save-run.js';
