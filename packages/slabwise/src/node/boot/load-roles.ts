import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import type * as Roles from '../roles.js';

/** V8 complains of a flag that it no longer knows. */
const NEWEST_TUNED_NODE = 24;
/** These hold for the whole process, so only the command sets them. */
const ENGINE_FLAGS = [
  // A slab's arrays are many and short-lived.
  '--semi-space-growth-factor=16',
  // Without it, a function that is first called with a long loop is optimised twice.
  '--no-lazy-feedback-allocation',
  // The hot loops are leaves. Each thread pays to inline them, and gains little.
  '--max-inlined-bytecode-size=100',
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-turbo-loop-peeling',
  // Otherwise the saved bytecode lacks whatever ran only once.
  '--no-flush-bytecode',
];

const ALWAYS_USED = ['node:fs/promises', 'node:os'];
const SELDOM_USED = ['node:child_process', 'node:crypto'];

/**
 * Loads the command's bundle. The build leaves V8's bytecode beside it, which saves most of the start-up.
 * V8 ignores that if it is of another version or has other flags.
 */
export function loadRoles(folder: URL): { roles: typeof Roles; script: Script; cache: URL } {
  const [file, cache] = [new URL('roles.cjs', folder), new URL('roles.cache', folder)];
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const source = `(function (module, require, moduleUrl, importModule) {${readFileSync(file, 'utf8')}\n})`;
  const script = new Script(source, { filename: fileURLToPath(file), cachedData });
  const module = { exports: {} as typeof Roles };
  script.runInThisContext()(
    module,
    lazily(createRequire(file)),
    file.href,
    (name: string) => import(name),
  );
  return { roles: module.exports, script, cache };
}

/** The bundle requires only Node's own modules, of which a run needs few. */
function lazily(load: (name: string) => object): (name: string) => object {
  return (name) =>
    SELDOM_USED.includes(name)
      ? new Proxy({}, { get: (_, key) => Reflect.get(load(name), key) })
      : load(name);
}

/** Call it once, before the first `loadRoles`. */
export function tuneEngine(): void {
  if (Number.parseInt(process.versions.node) > NEWEST_TUNED_NODE) return;
  // Node's own bytecode, too, holds only for the flags that it was made with.
  ALWAYS_USED.forEach((name) => createRequire(import.meta.url)(name));
  setFlagsFromString(ENGINE_FLAGS.join(' '));
}
