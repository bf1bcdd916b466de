/** The file that tells a kernel where to listen and how to sign. */
import { getHashes } from 'node:crypto';
import { readFileSync } from 'node:fs';

export const socketNames = ['shell', 'control', 'stdin', 'iopub', 'hb'] as const;
export type SocketName = (typeof socketNames)[number];
export type Ports = Record<SocketName, number>;

export interface Address {
  transport: 'tcp' | 'ipc';
  /** A host, or for `ipc` the start of a path. */
  ip: string;
}

export interface Signing {
  /** A hash that `node:crypto` knows: `sha256`. */
  hash: string;
  /** Empty when messages are not signed. */
  key: string;
}

/** Where a kernel that chooses its own ports reports them. */
export interface Registration {
  kernelId: string;
  port: number;
}

export interface Connection extends Address {
  signing: Signing;
  /** The CurveZMQ key pair, when the front end encrypts the transport. */
  curve?: { publicKey: string; secretKey: string };
  ports: Ports | Registration;
}

export function endpoint({ transport, ip }: Address, port: number | '*'): string {
  if (transport === 'ipc') return `ipc://${ip}-${port}`;
  // ZeroMQ binds to addresses, not to host names.
  const host = ip === 'localhost' ? '127.0.0.1' : ip;
  return `tcp://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Reads a connection file or a registration file. */
export function readConnection(path: string): Connection {
  try {
    return parseConnection(JSON.parse(readFileSync(path, 'utf8')));
  } catch (cause) {
    throw new Error(
      `${path} is not a usable connection file: ${(cause as Error).message}\n` +
        'Jupyter writes this file when it starts the kernel. Run `eventcalc install`, then pick the kernel in Jupyter.',
      { cause },
    );
  }
}

type Fields = Record<string, unknown>;

function parseConnection(fields: Fields): Connection {
  if (typeof fields !== 'object' || fields === null) throw new Error('it does not hold a JSON object.');
  const transport = text(fields, 'transport', 'tcp');
  if (transport !== 'tcp' && transport !== 'ipc') throw new Error(`"transport" is "${transport}", not "tcp" or "ipc".`);
  const scheme = text(fields, 'signature_scheme', 'hmac-sha256');
  const hash = scheme.replace(/^hmac-/, '');
  if (!getHashes().includes(hash)) throw new Error(`"signature_scheme" is "${scheme}"; use "hmac-sha256".`);
  const signing = { hash, key: text(fields, 'key') };
  const curve = fields.curve_secretkey
    ? { publicKey: text(fields, 'curve_publickey'), secretKey: text(fields, 'curve_secretkey') }
    : undefined;

  if (fields.registration_port === undefined) {
    return { transport, ip: text(fields, 'ip'), signing, curve, ports: parsePorts(fields) };
  }
  if (transport !== 'tcp') throw new Error('a registration file needs the "tcp" transport.');
  const registration = { kernelId: text(fields, 'kernel_id'), port: port(fields, 'registration_port') };
  return { transport, ip: text(fields, 'registration_ip'), signing, curve, ports: registration };
}

/** Reads `shell_port` and its four siblings. */
export function parsePorts(fields: Fields): Ports {
  return Object.fromEntries(socketNames.map((name) => [name, port(fields, `${name}_port`)])) as Ports;
}

function text(fields: Fields, name: string, fallback?: string): string {
  const value = fields[name] ?? fallback;
  if (typeof value !== 'string') throw new Error(`"${name}" is missing or is not a string.`);
  return value;
}

function port(fields: Fields, name: string): number {
  const value = Number(fields[name]);
  if (!Number.isInteger(value) || value < 1 || value > 65535) throw new Error(`"${name}" is missing or is not a port.`);
  return value;
}
