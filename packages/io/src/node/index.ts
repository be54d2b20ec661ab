export { fileReader } from './file-reader.js';
export { openOutputFolder } from './output-folder.js';
export { readProblemFile } from './read-problem-file.js';
