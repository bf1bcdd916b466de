/** The start-up handshake: the kernel binds free ports and reports them, so no other process can take one first. */
import { Dealer, type Router } from 'zeromq';
import { endpoint, parsePorts, socketNames } from './connection.js';
import type { Connection, Ports, Registration, Signing } from './connection.js';
import { decode, encode } from './frames.js';

const acknowledgementMilliseconds = 30_000;

/** The kernel's side. */
export async function reportPorts(connection: Connection, registration: Registration, ports: Ports): Promise<void> {
  const address = endpoint(connection, registration.port);
  const socket = new Dealer({ linger: 0, receiveTimeout: acknowledgementMilliseconds });
  const report = Object.fromEntries(socketNames.map((name) => [`${name}_port`, String(ports[name])]));
  try {
    socket.connect(address);
    await socket.send(encode(connection.signing, [], [{ kernel_id: registration.kernelId, ...report }]));
    await socket.receive();
  } catch (cause) {
    throw new Error(`The front end at ${address} did not acknowledge the kernel. Start the kernel again.`, { cause });
  } finally {
    socket.close();
  }
}

/** The front end's side: waits on a bound socket for the kernel that holds the key. */
export async function awaitPorts(socket: Router, signing: Signing): Promise<Ports> {
  for await (const frames of socket) {
    let report;
    try {
      report = decode(signing, frames, 1);
    } catch {
      continue; // Not from our kernel.
    }
    await socket.send(encode(signing, report.route, [{ status: 'ok' }]));
    return parsePorts(report.parts[0]);
  }
  throw new Error('The kernel did not report its ports.');
}
