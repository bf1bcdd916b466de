/** The requests that an editor makes while the user types: completion, inspection, and whether Enter should run. */
import type { KernelMessage } from '@jupyterlab/services';
import type { Dictionary } from '../wire/frames.js';
import { codeOf, integerOr } from './fields.js';
import type { Supervisor } from './supervisor.js';

export async function complete(
  supervisor: Supervisor,
  request: Dictionary,
): Promise<KernelMessage.ICompleteReplyMsg['content']> {
  const { code, cursor } = position(request);
  const completion = await supervisor.call({ method: 'complete', code, cursor });
  const [start, end] = [completion.start, completion.end].map((offset) => [...code.slice(0, offset)].length);
  // JupyterLab shows each match's type beside it, and ignores its signature.
  const labelled = completion.matches.map((match) => {
    return { ...match, type: match.signature ? `${match.type} ${match.signature}` : match.type, start, end };
  });
  return {
    status: 'ok',
    matches: completion.matches.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: { _jupyter_types_experimental: labelled },
  };
}

export async function inspect(supervisor: Supervisor, request: Dictionary): Promise<object> {
  const output = await supervisor.call({ method: 'inspect', ...position(request) });
  if (!output) return { status: 'ok', found: false, data: {}, metadata: {} };
  const { toBundle } = await import('../display/bundle.js');
  return { status: 'ok', found: true, ...(await toBundle(output)) };
}

export async function isComplete(request: Dictionary): Promise<KernelMessage.IIsCompleteReplyMsg['content']> {
  const { completeness } = await import('../session/completeness.js');
  const status = completeness(codeOf(request));
  return status === 'incomplete' ? { status, indent: '  ' } : { status };
}

/** The protocol counts code points; the session counts UTF-16 code units. */
function position(request: Dictionary): { code: string; cursor: number } {
  const code = codeOf(request);
  const codePoints = Math.max(0, integerOr(request.cursor_pos, code.length));
  return { code, cursor: [...code].slice(0, codePoints).join('').length };
}
