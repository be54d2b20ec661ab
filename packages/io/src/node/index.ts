export { openOutputFolder } from './output-folder.js';
export { readProblemFile } from './read-problem-file.js';
