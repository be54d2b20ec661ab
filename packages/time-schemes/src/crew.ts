/**
 * One thread's link to the others that work on the same simulation. Each takes the next slab that is
 * free and prepares it while earlier ones are solved. The results do not depend on who took which.
 */
export interface Crew {
  /** How many threads there are, this one included. */
  readonly size: number;
  /** Takes the first slab that no thread has, if its index is below the limit. */
  claim(limit: number): number | undefined;
  /** Sends plain data to all the others. */
  send(message: unknown): void;
  /** What has come since the last call. It throws if a thread has died. */
  receive(): unknown[];
  /** Resolves when something has come. */
  arrival(): Promise<void>;
}

/** The crew of a thread that works alone. */
export function soloCrew(): Crew {
  let next = 0;
  return {
    size: 1,
    claim: (limit) => (next < limit ? next++ : undefined),
    send: () => undefined,
    receive: () => [],
    arrival: () => Promise.reject(new Error('a lone thread has nobody to wait for.')),
  };
}
