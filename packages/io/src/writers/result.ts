import type { OutputFormat } from '@slabwise/core';

const FILE = 'result.json';

/** `result.json`: the `RunResult`, also of a run that failed or was interrupted. */
export function resultWriter(): OutputFormat {
  return {
    files: () => [FILE],
    open: (folder) => ({
      finish: (result) => folder.write(FILE, `${JSON.stringify(result, null, 2)}\n`),
    }),
  };
}
