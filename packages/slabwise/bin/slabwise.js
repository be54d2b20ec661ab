#!/usr/bin/env node
import { existsSync } from 'node:fs';

const launcher = new URL('../dist/command/launch.js', import.meta.url);
if (existsSync(launcher)) {
  const { launch } = await import(launcher.href);
  launch(process.argv.slice(2));
} else {
  console.error('slabwise: the command has not been built. Run `npm install`.');
  process.exitCode = 1;
}
