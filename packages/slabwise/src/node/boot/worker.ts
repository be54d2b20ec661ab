// The entry point of the thread that `launch` starts. Nothing imports it.
import { ExitStatus } from '../terminal.js';
import { loadRoles, tuneEngine } from './load-roles.js';

tuneEngine();
process.exitCode = ExitStatus.stuck;
void loadRoles(new URL(import.meta.url))
  .roles.worker()
  .then((status) => process.exit(status));
