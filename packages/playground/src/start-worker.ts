import type { Fault, Reply } from './messages.js';

const CANNOT_START =
  'the solver could not start. A browser runs it only from a web server, such as slabwise playground.';

/** `onCrash` hears of whatever keeps the worker from replying. */
export function startWorker(
  onReply: (reply: Reply) => void,
  onCrash: (fault: Fault) => void,
): Worker | undefined {
  try {
    const worker = new Worker('worker.js');
    worker.onmessage = ({ data }: MessageEvent<Reply>) => onReply(data);
    worker.onerror = ({ message }) => onCrash({ message: message || CANNOT_START });
    return worker;
  } catch {
    queueMicrotask(() => onCrash({ message: CANNOT_START }));
    return undefined;
  }
}
