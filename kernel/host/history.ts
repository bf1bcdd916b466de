/** The cells that this kernel has run, for `history_request`. */
import type { KernelMessage } from '@jupyterlab/services';
import type { Dictionary } from '../wire/frames.js';
import { RequestError } from './errors.js';
import { integerOr } from './fields.js';

const capacity = 1000;
/** History does not outlive the process, so there is one session. A request may also call it 0, "the current one". */
const session = 1;

interface Entry {
  count: number;
  code: string;
  result?: string;
}

export class History {
  private readonly entries: Entry[] = [];

  add(entry: Entry): void {
    if (this.entries.push(entry) > capacity) this.entries.shift();
  }

  reply(request: Dictionary): KernelMessage.IHistoryReply {
    const history = this.select(request).map(({ count, code, result }) => [
      session,
      count,
      request.output ? [code, result ?? null] : code,
    ]);
    return { status: 'ok', history: history as KernelMessage.IHistoryReply['history'] };
  }

  private select(request: Dictionary): Entry[] {
    const last = (entries: Entry[]): Entry[] =>
      entries.slice(Math.max(0, entries.length - integerOr(request.n, Infinity)));
    switch (request.hist_access_type) {
      case 'tail':
        return last(this.entries);
      case 'range': {
        if (![0, session].includes(integerOr(request.session, 0))) return [];
        const [start, stop] = [integerOr(request.start, 0), integerOr(request.stop, 0) || Infinity];
        return this.entries.filter(({ count }) => start <= count && count < stop);
      }
      case 'search': {
        const pattern = globPattern(typeof request.pattern === 'string' ? request.pattern : '*');
        const found = this.entries.filter(({ code }) => pattern.test(code));
        const latest = new Map(found.map((entry) => [entry.code, entry]));
        return last(request.unique ? found.filter((entry) => latest.get(entry.code) === entry) : found);
      }
      default:
        throw new RequestError('bad-request', '"hist_access_type" must be "range", "tail" or "search".');
    }
  }
}

/** Only `*` and `?` are special: brackets and slashes are ordinary in rules, unlike in file globs. */
function globPattern(glob: string): RegExp {
  const literal = glob.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'su');
}
