import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

/** Tests read the source, so an edit needs no build. */
const SOURCE = {
  find: /^(?:@slabwise\/|(?=slabwise))([\w-]+)((?:\/node|\/internal|\/forms)*)$/,
  replacement: `${packages}/$1/src$2/index.ts`,
};

/**
 * With `--mode built` they read the compiled packages, which Node loads itself. That is what users
 * get, and it is faster: Vite's modules reach every import through a getter, even in a hot loop.
 */
const builtPackages = {
  name: 'built-packages',
  enforce: 'pre',
  async resolveId(specifier, importer) {
    const { id } = (await this.resolve(specifier, importer)) ?? {};
    const built = id?.replace(/(\/packages\/[\w-]+)\/src\/(.*)\.ts$/, '$1/dist/$2.js');
    return built !== id && existsSync(built) ? built : undefined;
  },
};

export default defineConfig(({ mode }) => ({
  plugins: mode === 'built' ? [builtPackages] : [],
  resolve: { alias: [SOURCE] },
  test: {
    include: ['{packages/*,tools,docs}/test/**/*.test.ts'],
    setupFiles: ['tools/seed-properties.ts'],
    server: { deps: { external: [/\/packages\/[\w-]+\/dist\//] } },
    // As the command does, for the many short-lived arrays of a slab.
    execArgv: ['--max-semi-space-size=32'],
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 120_000,
  },
}));
