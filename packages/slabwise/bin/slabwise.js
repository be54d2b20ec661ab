#!/usr/bin/env node
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const LAUNCHER = '../dist/command/launch.js';
let launch;
try {
  ({ launch } = require(LAUNCHER));
} catch (error) {
  if (error.code !== 'MODULE_NOT_FOUND') throw error;
  console.error('slabwise: the command has not been built. Run `npm install`.');
  process.exitCode = 1;
}
launch?.(process.argv.slice(2));
