import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inputError, type Plugin } from '@slabwise/core';

/** Each module is a file or an installed package. Its default export is a plugin, or a list. */
export async function loadPlugins(modules: readonly string[]): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const module of modules) {
    const { default: exported } = await import(locateModule(module, '--plugin')).catch(
      (error: unknown) => {
        const [cause] = String((error as Error | null)?.message ?? error).split('\n');
        const absent = cause.startsWith(`Cannot find package '${module}'`);
        const advice = absent ? 'no such package is installed. Install it, or give a file.' : cause;
        throw inputError(`--plugin ${module}: cannot load it: ${advice}`);
      },
    );
    if (typeof exported !== 'object' || exported === null) {
      throw inputError(
        `--plugin ${module}: its default export is not a plugin. Write: export default definePlugin({ name, ... }).`,
      );
    }
    plugins.push(...[exported as Plugin].flat());
  }
  return plugins;
}

/**
 * Looks from the working folder, and failing that from where Slabwise is installed. `option` is
 * where the user named the module.
 */
export function locateModule(name: string | URL, option: string): string {
  const module = String(name).startsWith('file:') ? fileURLToPath(name) : String(name);
  const isFile = existsSync(module);
  try {
    const found = createRequire(resolve('package.json')).resolve(isFile ? resolve(module) : module);
    return pathToFileURL(found).href;
  } catch {
    if (!isFile && !/^[./\\]|\.[cm]?[jt]s$/.test(module)) return module;
    throw inputError(
      `${option} ${module}: there is no such file. Give its path from ${resolve()}.`,
    );
  }
}
