import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Crew } from '@slabwise/time-schemes/internal';

/** One thread's ends of the channels to all the others, and the count of slabs taken, which they share. */
export interface Wiring {
  readonly ports: readonly MessagePort[];
  readonly taken: Int32Array;
}

/** A crew over message ports. It keeps the process alive only while it waits. */
export function portCrew({ ports, taken }: Wiring): Crew & { fail(error: unknown): void } {
  const inbox: unknown[] = [];
  let failure: { error: unknown } | undefined;
  let wake: (() => void) | undefined;
  for (const port of ports) {
    port.on('message', (message: unknown) => {
      inbox.push(message);
      wake?.();
    });
    port.unref();
  }
  return {
    size: ports.length + 1,
    claim(limit) {
      for (let next = Atomics.load(taken, 0); next < limit; next = Atomics.load(taken, 0)) {
        if (Atomics.compareExchange(taken, 0, next, next + 1) === next) return next;
      }
      return undefined;
    },
    send(message) {
      for (const port of ports) port.postMessage(message);
    },
    receive() {
      if (failure) throw failure.error;
      for (const port of ports) {
        for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
          inbox.push(next.message);
      }
      return inbox.splice(0);
    },
    async arrival() {
      if (inbox.length > 0 || failure) return;
      for (const port of ports) port.ref();
      await new Promise<void>((resolve) => (wake = resolve));
      for (const port of ports) port.unref();
    },
    fail(error) {
      failure ??= { error };
      wake?.();
    },
  };
}
