// The entry point of the thread that `launch` starts. Nothing imports it.
import { loadRoles, tuneEngine } from './load-roles.js';

tuneEngine();
process.exit(await loadRoles(new URL(import.meta.url)).roles.worker());
