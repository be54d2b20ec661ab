import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { extname, join } from 'node:path';
import { computationError, inputError } from '@slabwise/core';
import { packageFile } from './package-files.js';

/** Only this machine can reach it. */
export const LOOPBACK = '127.0.0.1';

const ENDING_TO_TYPE: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
};

export type Site = ReadonlyMap<string, Uint8Array>;

/** The built files, by name. */
export function readSite(): Site {
  const folder = packageFile('dist/playground');
  if (!existsSync(folder))
    throw computationError('the playground has not been built. Run `npm run build`.');
  return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

/** Serves from memory, so no request can reach the disk. Port 0 takes any that is free. */
export function serveSite(site: Site, port: number): Promise<Server> {
  const server = createServer(({ method, url = '/' }, response) => {
    const name = url.split('?')[0].slice(1) || 'index.html';
    const content = site.get(name);
    if (method !== 'GET' && method !== 'HEAD')
      response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else if (!content) response.writeHead(404).end('Not found.\n');
    else {
      const type = `${ENDING_TO_TYPE[extname(name)] ?? 'text/plain'}; charset=utf-8`;
      response.writeHead(200, { 'content-type': type, 'cache-control': 'no-cache' }).end(content);
    }
  });
  return new Promise((resolve, reject) => {
    server.once('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause = code === 'EADDRINUSE' ? 'it is in use' : message;
      reject(inputError(`cannot serve on port ${port}: ${cause}. Choose another with --port.`));
    });
    server.listen(port, LOOPBACK, () => resolve(server));
  });
}
