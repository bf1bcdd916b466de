/** Saving a file, and saying why that or reading one failed. */
import { mkdir, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import writeFileAtomic from 'write-file-atomic';

/** The file ends up either whole or as it was. Missing folders are made. */
export async function save(path: string, text: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    const existing = await stat(path).catch(() => undefined);
    // Renaming over a device or a pipe would replace it.
    await (existing && !existing.isFile() ? writeFile(path, text) : writeFileAtomic(path, text));
  } catch (cause) {
    throw new Error(`Cannot write ${path}: ${fileProblem(cause)}.`, { cause });
  }
}

/** Why a file operation failed, in words: `no such file or directory`. */
export function fileProblem(error: unknown): string {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  if (code === 'EISDIR') return 'it is a folder';
  if (code === 'EEXIST' || code === 'ENOTDIR') return 'a part of the path is a file, not a folder';
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
