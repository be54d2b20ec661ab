/** A place in a problem, as keys from the top: `['boundary', 0, 'on']`. */
export type Path = readonly (string | number)[];

/**
 * `input`: the problem is wrong as stated. `computation`: it is well formed, but could not be
 * solved. The command line exits with 2 and 1.
 */
export type ErrorKind = 'input' | 'computation';

export interface ErrorDetails {
  /** The key at fault. It is not part of the message; whoever shows the error adds it. */
  readonly path?: Path;
  /** Where in the domain it went wrong. */
  readonly point?: readonly number[];
  readonly time?: number;
  /** A stable word for programs to branch on, such as `singular` or `not-finite`. */
  readonly code?: string;
}

/** A failure that the user can act on. Its message gives the cause and the cure. */
export interface SlabwiseError extends Error, ErrorDetails {
  readonly name: 'SlabwiseError';
  readonly kind: ErrorKind;
}

function slabwiseError(kind: ErrorKind, message: string, details: ErrorDetails): SlabwiseError {
  return Object.assign(new Error(message), details, { name: 'SlabwiseError' as const, kind });
}

export function inputError(message: string, details: ErrorDetails = {}): SlabwiseError {
  return slabwiseError('input', message, details);
}

export function computationError(message: string, details: ErrorDetails = {}): SlabwiseError {
  return slabwiseError('computation', message, details);
}

export function isSlabwiseError(error: unknown): error is SlabwiseError {
  return (error as Partial<SlabwiseError> | null | undefined)?.name === 'SlabwiseError';
}

/** Reports a doubt about the result. Of the warnings that share a topic, the user sees the first. */
export type Warn = (topic: string, message: string) => void;
