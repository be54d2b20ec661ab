import { formatNumber, type Slab } from '@slabwise/core';
import { ERASE_LINE, printableLines, type Terminal } from './terminal.js';

const PLAIN_LINES = 4;
const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 80;

export interface Progress {
  advance(slab: Slab): void;
  /** Shows those that it has not shown yet. */
  warn(warnings: readonly string[]): void;
  close(): void;
}

/** A bar on a terminal, and a few plain lines in a log. */
export function showProgress({ err, columns }: Terminal, slabCount: number): Progress {
  const started = performance.now();
  let slabsSeen = 0;
  let drawn = -Infinity;
  let shownWarnings = 0;
  const erase = (): void => void (columns && err(ERASE_LINE));
  const draw = (width: number, done: number, text: string): void => {
    const bar = '#'.repeat(Math.floor((BAR_WIDTH * done) / slabCount)).padEnd(BAR_WIDTH, '.');
    err(ERASE_LINE + `[${bar}] ${text}`.slice(0, width - 1));
  };
  if (columns) draw(columns, 0, `slab 0 of ${slabCount}`);

  return {
    advance({ index, end }) {
      const done = index + 1;
      slabsSeen++;
      const text = `slab ${done} of ${slabCount}, t = ${formatNumber(end)}`;
      const now = performance.now();
      if (!columns) {
        const stage = (slabs: number): number => Math.floor((PLAIN_LINES * slabs) / slabCount);
        if (slabCount > 1 && stage(done) > stage(index)) err(`${text}\n`);
      } else if (now - drawn >= REDRAW_MILLISECONDS || done === slabCount) {
        drawn = now;
        const secondsLeft = (((now - started) / slabsSeen) * (slabCount - done)) / 1000;
        draw(columns, done, `${text}, ${Math.ceil(secondsLeft)} s left`);
      }
    },
    warn(warnings) {
      if (warnings.length === shownWarnings) return;
      erase();
      err(warningLines(warnings.slice(shownWarnings)));
      shownWarnings = warnings.length;
      drawn = -Infinity;
    },
    close: erase,
  };
}

export function warningLines(warnings: readonly string[]): string {
  return printableLines(warnings.map((warning) => `warning: ${warning}`));
}
