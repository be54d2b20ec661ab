import { defineConfig } from 'vitest/config';

// These tests drive the built command and Chromium, so they are kept apart from `npm test`.
export default defineConfig({
  test: {
    include: ['tools/browser/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
  },
});
