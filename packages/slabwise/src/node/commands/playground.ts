import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { openOutputFolder } from '@slabwise/io/node';
import { guardUnfinishedRun } from '../open-output.js';
import { LOOPBACK, readSite, serveSite, type Site } from '../playground-site.js';
import { printableLines, type Terminal } from '../terminal.js';

export interface PlaygroundFlags {
  readonly port?: number;
  readonly out?: string;
}

/** The same port each time keeps saved links working. */
const USUAL_PORT = 8642;

export function playgroundCommand(
  { out, port }: PlaygroundFlags,
  terminal: Terminal,
): Promise<void> {
  return out ? copy(readSite(), out, terminal) : serve(readSite(), port, terminal);
}

async function copy(site: Site, directory: string, terminal: Terminal): Promise<void> {
  guardUnfinishedRun(directory);
  const folder = openOutputFolder(directory, [...site.keys()]);
  for (const [name, content] of site) await folder.write(name, content);
  terminal.out(printableLines([`The playground is in ${directory}. Any web server can host it.`]));
}

async function serve(site: Site, port: number | undefined, terminal: Terminal): Promise<void> {
  const server = await (port === undefined
    ? serveSite(site, USUAL_PORT).catch(() => serveSite(site, 0))
    : serveSite(site, port));
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  terminal.out(`The playground is at ${address}\nOpen it in a browser. Ctrl-C stops it.\n`);
  if (!terminal.signal.aborted) await once(terminal.signal, 'abort');
  server.close();
  server.closeAllConnections();
}
