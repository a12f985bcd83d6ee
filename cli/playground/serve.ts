import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { reject } from '../../theories/text/diagnostic';
import { errorCode } from '../terminal';
import type { StaticFiles } from './site';

const host = '127.0.0.1';
const types = new Map(Object.entries({ '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' }));
const reasons = new Map(Object.entries({ EADDRINUSE: 'it is in use', EACCES: 'permission denied' }));

/** A request only ever selects from the site in memory, so no path reaches the disk. */
function listener(site: StaticFiles): RequestListener {
  return ({ method, url = '/' }, response) => {
    const name = url.replace(/^\/|\?.*/g, '') || 'index.html';
    const content = site.get(name);
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else if (content === undefined) response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n');
    else {
      const type = `${types.get(extname(name)) ?? 'text/plain'}; charset=utf-8`;
      response.writeHead(200, { 'Content-Type': type, 'Cache-Control': 'no-cache' }).end(content);
    }
  };
}

const usualPort = 8198;

/** Gives the address. With no port, it takes the usual one if that is free, and any other if not. */
export async function serve(site: StaticFiles, port?: number): Promise<string> {
  const server = createServer(listener(site));
  try {
    await once(server.listen(port ?? usualPort, host), 'listening');
  } catch (error) {
    const code = errorCode(error) ?? String(error);
    if (port === undefined) return serve(site, 0);
    reject(`cannot serve on port ${port}: ${reasons.get(code) ?? code}; choose another with --port`);
  }
  return `http://${host}:${(server.address() as AddressInfo).port}/`;
}
