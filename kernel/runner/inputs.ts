/** The files that a run read, and when it ran. */
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { InputFile } from '../session/contract.js';
import { decode } from '../session/decode.js';

export interface Input extends InputFile {
  /** Absent if the file is no longer what the run read. */
  text?: string;
}

/** The last second of the year 9999. */
const LAST_EPOCH = 253_402_300_799;

const sha256 = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

/** Each once, or once for each of its contents if it changed during the run. */
export async function withTexts(files: readonly InputFile[]): Promise<Input[]> {
  const inputs: Input[] = [];
  for (const file of new Map(files.map((each) => [`${each.sha256} ${each.path}`, each])).values()) {
    const bytes = await readFile(file.path).catch(() => undefined);
    inputs.push({ ...file, text: bytes && sha256(bytes) === file.sha256 ? decode(bytes) : undefined });
  }
  return inputs;
}

/** Now, or the time that `SOURCE_DATE_EPOCH` gives so that a report can be made again byte for byte. */
export function dateOfRun(epoch = process.env.SOURCE_DATE_EPOCH): Date {
  if (!epoch) return new Date();
  if (/^\d+$/.test(epoch) && Number(epoch) <= LAST_EPOCH) return new Date(Number(epoch) * 1000);
  throw new Error(
    `SOURCE_DATE_EPOCH is ${JSON.stringify(epoch)}. Set it to the whole seconds since 1970, or unset it.`,
  );
}
