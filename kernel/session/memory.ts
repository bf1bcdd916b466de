/** Stopping a search before it uses up the heap. */
import type { Diagnostic } from '../../solver/results.js';
import { collectGarbage, v8 } from './v8.js';

const MEGABYTE = 2 ** 20;
const EVERY_MILLISECONDS = 20;
/** The share of V8's own limit that a search may take. Past that limit, V8 ends the thread or the process. */
const HEAP_SHARE = 0.7;
/** The part of that limit which is only for new objects. */
const YOUNG_MEGABYTES = 48;
/** How much the heap may grow after a collection that was in time, before the next is forced. */
const SLACK = 1.15;

/** Watches one search. */
export class MemoryWatch {
  private due = performance.now() + EVERY_MILLISECONDS;
  /** Megabytes in use after the last forced collection. */
  private live = 0;

  constructor(
    /** Zero for no limit but the heap's. */
    private readonly megabytes: number,
    /** Lets go of whatever the search does not need. */
    private readonly makeRoom: () => void,
  ) {}

  poll(): Diagnostic | undefined {
    if (performance.now() < this.due) return undefined;
    this.due = performance.now() + EVERY_MILLISECONDS;
    const heap = v8().getHeapStatistics();
    const ceiling = Math.floor(
      HEAP_SHARE * Math.max(heap.heap_size_limit / MEGABYTE - YOUNG_MEGABYTES, YOUNG_MEGABYTES / 2),
    );
    const limit = Math.min(this.megabytes || ceiling, ceiling);
    if (heap.used_heap_size / MEGABYTE <= Math.max(limit, this.live * SLACK)) return undefined;
    // The figure counts garbage too, such as all that an earlier query left.
    this.makeRoom();
    collectGarbage();
    this.live = v8().getHeapStatistics().used_heap_size / MEGABYTE;
    if (this.live <= limit) return undefined;
    const remedy =
      limit < ceiling
        ? `raise the limit: \`#limit memory ${2 * limit}.\``
        : 'give Node a larger heap: `EVENTCALC_MEMORY_MB` for a kernel, `NODE_OPTIONS=--max-old-space-size=…` for `solve`.';
    const message = `the search passed the limit on memory, ${limit} MB.`;
    return { severity: 'error', code: 'memory', message, hint: `Narrow the query, or ${remedy}` };
  }
}
