// The entry point of each further thread of the command. Nothing imports it.
import { loadRoles } from './load-roles.js';

void loadRoles(new URL(import.meta.url)).roles.assistant();
