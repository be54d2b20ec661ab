// The entry point of each further thread of the library. Nothing imports it.
import { workerData } from 'node:worker_threads';
import { assistWith } from './assist-with.js';

await assistWith(workerData);
