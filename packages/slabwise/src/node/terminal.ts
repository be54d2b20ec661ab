/** All that a command knows of the process around it. */
export interface Terminal {
  /** Standard output. */
  out(text: string): void;
  /** Standard error. */
  err(text: string): void;
  /** The width of standard error, if it is a terminal that can redraw a line. */
  readonly columns?: number;
  /** Aborted by Ctrl-C. */
  readonly signal: AbortSignal;
  /** What to tell the user if the command is cut off before it can speak again. */
  lastWords(text: string): void;
}

export const ExitStatus = {
  done: 0,
  failed: 1,
  badInput: 2,
  interrupted: 130,
  /** Only between threads: the command waits, with nothing left that could wake it. */
  stuck: 13,
} as const;

export const ERASE_LINE = '\r\x1b[K';

/** Control characters, and those that turn the direction of text. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line in which users' text cannot steer the terminal. The escapes are also valid JSON. */
export function printable(text: string): string {
  return text.replace(
    UNPRINTABLE,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function printableLines(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}

export function printableJson(value: unknown): string {
  return printableLines(JSON.stringify(value, null, 2).split('\n'));
}
