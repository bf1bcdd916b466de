/** Reasons to stop, and where they arise. */
import { Stop } from '../../problem.js';
import { diagnose, type Message } from '../../syntax/source.js';
import type { Located } from '../../syntax/statement.js';

/** Where a goal was written. An edit that moves a clause without changing it updates `at`. */
export interface Site {
  at: Located;
}

/** A stop that is raised where the clause is not known. The search adds the place. */
export class Fault extends Error {
  constructor(readonly detail: Message) {
    super(detail.message);
  }
}

export function stop(detail: Message): Stop {
  return new Stop(diagnose('error', detail));
}
