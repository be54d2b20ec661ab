import type { Fault, Menu, Request } from './messages.js';
import { startWorker } from './start-worker.js';

/** A pause in typing of this length starts a check. */
const PAUSE_MILLISECONDS = 300;

/** Checks texts as `solve` does, off the page's thread. Only the latest text's verdict is heard. */
export function createChecker(
  onVerdict: (fault: Fault | undefined, menu?: Menu) => void,
): (text: string) => void {
  let unanswered = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const worker = startWorker((reply) => {
    if (reply.kind === 'checked' && --unanswered === 0 && timer === undefined)
      onVerdict(reply.fault, reply.menu);
  }, onVerdict);

  return (text) => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      unanswered++;
      worker?.postMessage({ kind: 'check', text, settings: [] } satisfies Request);
    }, PAUSE_MILLISECONDS);
  };
}
