export const FILE_LIMITS = {
  bytes: 2 ** 20,
  /** Of lists and maps within each other. */
  depth: 100,
  /** Counted with every alias expanded. */
  values: 250_000,
} as const;
