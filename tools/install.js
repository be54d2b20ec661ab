// Installs the dependencies if any is missing or has another version than the lock file's.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT, runOrExit } from './workspace.js';

function isInstalled([path, { version, optional, link }]) {
  if (!path.includes('node_modules') || optional) return true;
  const manifest = join(ROOT, path, 'package.json');
  return existsSync(manifest) && (link || readJson(manifest).version === version);
}

if (!Object.entries(readJson(join(ROOT, 'package-lock.json')).packages).every(isInstalled)) {
  console.error('Installing dependencies...');
  runOrExit('npm install --include=dev --ignore-scripts --no-save --no-audit --no-fund');
}
