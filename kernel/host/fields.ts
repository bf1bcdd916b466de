/** Reads the fields of a request, which may hold anything. */
import type { Dictionary } from '../wire/frames.js';
import { RequestError } from './errors.js';

export function codeOf(content: Dictionary): string {
  if (typeof content.code === 'string') return content.code;
  throw new RequestError('bad-request', 'The request has no "code" string.');
}

export function integerOr(value: unknown, fallback: number): number {
  return Number.isInteger(value) ? (value as number) : fallback;
}

export function stringsIn(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}
