import { setFlagsFromString } from 'node:v8';

/**
 * Settings of V8 that suit a solve. They hold for the whole process, so only the command sets them.
 * The young generation grows at once, and a function that is first called with a long loop keeps its
 * types, without which it is compiled twice.
 */
export function tuneEngine(): void {
  setFlagsFromString('--semi-space-growth-factor=16 --no-lazy-feedback-allocation');
}
