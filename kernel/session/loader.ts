/** Finding and reading rule files and tables. */
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import type { Loader } from '../../solver/syntax/include.js';
import { MAX_TEXT } from '../../solver/syntax/read.js';
import { decode } from './decode.js';

/** A table is held as one string, and V8's may be twice this long. */
const MAX_TABLE = 256 * 2 ** 20;

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file.',
  ENOTDIR: 'a part of the path is a file, not a folder.',
  EACCES: 'permission is denied.',
  EPERM: 'permission is denied.',
  ELOOP: 'its links go round in a circle.',
  ENAMETOOLONG: 'the name is too long.',
  ERR_INVALID_ARG_VALUE: 'this is not the name of a file.',
};

/**
 * Paths start from `directory`, and messages name files relative to it. With `pipes`, a path that no file includes may
 * be a pipe, or `-` for standard input. A kernel must not wait on one, as it could not be interrupted. A table always
 * gets its hash, and with `hashes` a file of rules does too.
 */
export function fileLoader(directory: string, { pipes = false, hashes = false } = {}): Loader {
  return (path, from, kind = 'rules') => {
    try {
      const direct = pipes && from === undefined && kind === 'rules';
      if (direct && path === '-') return { path: resolve(directory, path), name: 'standard input', text: read(0) };
      const named = withExtension(resolve(from === undefined ? directory : dirname(from), path));
      const stats = statSync(named);
      if (direct && stats.isFIFO()) return { path: named, name: path, text: read(named) };
      if (stats.isDirectory()) throw new Error('it is a folder. Name a file in it.');
      if (!stats.isFile()) throw new Error('it is a device or a pipe, not a file.');
      if (named.endsWith('.ipynb'))
        throw new Error('it is a notebook, not a file of rules. Use `eventcalc run` for it.');
      if (kind === 'table' && /\.(?:xls[xmb]?|ods|numbers)$/i.test(named))
        throw new Error('it is a workbook. Save the sheet as CSV.');
      const most = kind === 'table' ? MAX_TABLE : MAX_TEXT;
      if (stats.size > most) throw new Error(`it passes the limit on input size, ${most / 2 ** 20} MB. Split it up.`);
      const real = realpathSync.native(named);
      const bytes = readFileSync(real);
      return {
        path: real,
        name: relative(realpathSync.native(directory), real).replaceAll(sep, '/'),
        text: decode(bytes),
        sha256: hashes || kind === 'table' ? sha256(bytes) : undefined,
      };
    } catch (cause) {
      const { code = '', message } = cause as NodeJS.ErrnoException;
      throw new Error(REASONS[code] ?? message, { cause });
    }
  };
}

/** As in Prolog, `.pl` may be left out. */
function withExtension(path: string): string {
  return !existsSync(path) && existsSync(`${path}.pl`) ? `${path}.pl` : path;
}

function read(file: string | number): string {
  return decode(readFileSync(file));
}

/** `node:crypto` is loaded only now, as that takes longer than most queries. */
function sha256(bytes: Buffer): string {
  const { createHash } = createRequire(import.meta.url)('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(bytes).digest('hex');
}
