/** The wire format: routing frames, a delimiter, an HMAC, then the JSON objects that the HMAC covers. */
import { createHmac, timingSafeEqual } from 'node:crypto';
import type { Signing } from './connection.js';

export type Dictionary = Record<string, unknown>;

const delimiter = Buffer.from('<IDS|MSG>');

function sign({ hash, key }: Signing, frames: Buffer[]): Buffer {
  if (key === '') return Buffer.alloc(0);
  const hmac = createHmac(hash, key);
  for (const frame of frames) hmac.update(frame);
  return Buffer.from(hmac.digest('hex'));
}

export function encode(signing: Signing, route: Buffer[], parts: object[]): Buffer[] {
  const frames = parts.map((part) => Buffer.from(JSON.stringify(part)));
  return [...route, delimiter, sign(signing, frames), ...frames];
}

/** Reads `count` signed objects, or throws the reason why not. Nothing is parsed before its signature is checked. */
export function decode(signing: Signing, frames: Buffer[], count: number): { route: Buffer[]; parts: Dictionary[] } {
  const start = frames.findIndex((frame) => frame.equals(delimiter));
  if (start < 0) throw new Error('it has no delimiter');
  const [signature, ...signed] = frames.slice(start + 1, start + 2 + count);
  if (signed.length < count) throw new Error('it has too few frames');
  if (signing.key !== '') {
    const expected = sign(signing, signed);
    if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) {
      throw new Error('its signature is wrong');
    }
  }
  const parts: unknown[] = signed.map((frame) => JSON.parse(frame.toString()));
  if (!parts.every(isDictionary)) throw new Error('one of its frames is not a JSON object');
  return { route: frames.slice(0, start), parts };
}

export function isDictionary(value: unknown): value is Dictionary {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
