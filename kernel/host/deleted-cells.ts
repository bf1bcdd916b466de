/**
 * Works out which cells have left their notebooks. There are two sources: the `deletedCells` of an `execute_request`,
 * and the list of a notebook's code cells that our JupyterLab extension sends before it runs any.
 */
import type { Message } from '../wire/message.js';
import { stringsIn } from './fields.js';

/** Requests that are dated this close together come from one "Run All": nobody deletes a cell between them. */
const batchMilliseconds = 1000;

/** The requests that carry one `deletedCells` list. JupyterLab empties the list when it gets a reply to the first. */
interface Batch {
  first: Message;
  latest: Message;
  isAnswered: boolean;
}

export class DeletedCells {
  /** Those that the session has not heard of. */
  readonly unreported = new Set<string>();
  /** The code cells of each notebook, as the extension last listed them. Several notebooks may share a kernel. */
  private readonly notebooks = new Map<unknown, Set<string>>();
  /** The cells that each request is the first to name. */
  private readonly news = new WeakMap<Message, string[]>();
  private batch?: Batch;

  /**
   * Call this as a request arrives. A cell that is deleted and restored keeps its id, and "Run All" then names it in
   * every request, also in those after its own. Only the first of them may count.
   */
  arrived(request: Message): void {
    if (!Array.isArray(request.metadata.deletedCells)) return;
    const named = namedBy(request);
    const batch = this.batch && continues(this.batch, request) ? this.batch : undefined;
    this.news.set(request, named.slice(batch ? namedBy(batch.latest).length : 0));
    this.batch = { first: request, isAnswered: false, ...batch, latest: request };
  }

  /** Call this when a request's turn has come, even if it is aborted. */
  started(request: Message): void {
    const listed = [...this.notebooks.values()];
    for (const id of this.news.get(request) ?? []) {
      if (!listed.some((cells) => cells.has(id))) this.unreported.add(id);
    }
  }

  answered(request: Message): void {
    if (this.batch?.first === request) this.batch.isAnswered = true;
  }

  /** Takes the extension's list. A cell that was in the last one, and is not in this one, is gone. */
  listed({ content }: Message): void {
    if (!Array.isArray(content.cells)) return;
    const cells = new Set(stringsIn(content.cells));
    for (const id of this.notebooks.get(content.notebook) ?? []) this.unreported.add(id);
    for (const id of cells) this.unreported.delete(id);
    this.notebooks.set(content.notebook, cells);
  }
}

function namedBy({ metadata }: Message): string[] {
  return stringsIn(metadata.deletedCells);
}

function continues({ latest, isAnswered }: Batch, request: Message): boolean {
  const [before, now] = [latest, request].map(namedBy);
  if (before.length === 0 || before.some((id, index) => id !== now[index])) return false;
  // A quick cell is answered while the rest of its batch is still on the way.
  return !isAnswered || Date.parse(request.header.date) - Date.parse(latest.header.date) < batchMilliseconds;
}
