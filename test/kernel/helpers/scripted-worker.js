// A session that misbehaves on request, in ways that no rule file should be able to bring about.
// Each line of a cell is a command and its argument.
import { serve } from '../../../dist/kernel/host/serve.js';

serve((host) => {
  const remembered = new Map();
  const progress = () => ({ query: 'search', milliseconds: 1000, goals: 1 });
  const commands = {
    say: (text, say) => say(text),
    request: (_, say, request) => say(JSON.stringify({ id: request.id, deleted: request.deleted })),
    recall: (_, say) => say(`[${[...remembered.keys()]}]`),
    remember(key) {
      remembered.set(key, true);
      host.journal({ kind: 'set', key, data: true });
    },
    forget(key) {
      remembered.delete(key);
      host.journal({ kind: 'delete', key });
    },
    reset() {
      remembered.clear();
      host.journal({ kind: 'clear' });
    },
    /** Sets state that is not journalled, so it shows whether the worker was replaced. */
    cache: (key) => void remembered.set(key, true),
    fail: (message) => ({ severity: 'error', code: 'syntax', message }),
    search() {
      while (!host.poll(progress));
      return { severity: 'error', code: 'interrupted', message: 'Interrupted.' };
    },
    /** Runs until it has been asked for its progress twice. */
    dawdle() {
      for (let asked = 0; asked < 2;) host.poll(() => (asked++, progress()));
    },
    /** Shows a plot of so many points. */
    plot(count, _say, _request, emit) {
      const points = Array.from({ length: Number(count) }, (_, index) => ({ x: `${index}`, y: `${index % 97}` }));
      const segments = points.map((point) => ({ from: point, to: point, fromOpen: false, toOpen: false }));
      const [x, y] = ['X', 'Y'].map((name) => ({ name, from: '0', to: count }));
      emit({ kind: 'plot', plot: { x, y, series: [{ label: 'p', segments, regions: [] }] } });
    },
    hang() {
      for (;;);
    },
    crash() {
      throw new TypeError('scripted crash');
    },
    hoard() {
      for (const hoard = []; ;) hoard.push(new Array(10_000).fill(0.5));
    },
  };

  return {
    execute(request, emit) {
      const say = (message) => emit({ kind: 'diagnostic', diagnostic: { severity: 'note', code: 'said', message } });
      for (const line of request.code.split('\n').filter(Boolean)) {
        const [command, argument] = line.split(' ');
        const error = commands[command](argument, say, request, emit);
        if (error) return { error };
      }
      return {};
    },
    complete(code, cursor) {
      const start = code.lastIndexOf(' ', cursor - 1) + 1;
      return { start, end: cursor, matches: [{ text: `${code.slice(start, cursor)}_done`, type: 'atom' }] };
    },
    inspect: () => undefined,
    restore(entries) {
      for (const [key, data] of entries) {
        if (key === 'poison') commands.crash();
        remembered.set(key, data);
      }
    },
  };
});
