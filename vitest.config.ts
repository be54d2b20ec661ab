import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    // Tests read the source, so an edit needs no build.
    alias: [
      {
        find: /^(?:@slabwise\/|(?=slabwise))([\w-]+)((?:\/node|\/internal|\/forms)*)$/,
        replacement: `${packages}/$1/src$2/index.ts`,
      },
    ],
  },
  test: {
    include: ['{packages/*,tools,docs}/test/**/*.test.ts'],
    setupFiles: ['tools/seed-properties.ts'],
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 120_000,
  },
});
