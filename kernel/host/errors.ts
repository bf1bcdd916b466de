/** The ways in which a request fails, as diagnostics and as the protocol's error content. */
import type { Diagnostic } from '../../solver/results.js';

export interface ErrorContent {
  ename: string;
  evalue: string;
  traceback: string[];
}

/** A failure whose message is meant for the user. */
export class RequestError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(code: string, message: string, hint?: string) {
    super(message);
    this.diagnostic = { severity: 'error', code, message, hint };
  }
}

export const reportHint = 'This is a fault in eventcalc: please report it. The kernel’s log has the details.';

/** What to tell the user about anything that was thrown. A JavaScript stack goes only to the log. */
export function diagnose(error: unknown): Diagnostic {
  if (error instanceof RequestError) return error.diagnostic;
  console.error(error);
  const message = error instanceof Error ? error.message : String(error);
  return { severity: 'error', code: 'internal', message: `The kernel failed: ${message}`, hint: reportHint };
}

export async function errorContent(diagnostic: Diagnostic): Promise<ErrorContent> {
  const { diagnosticText } = await import('../display/text.js');
  return { ename: diagnostic.code, evalue: diagnostic.message, traceback: diagnosticText(diagnostic).split('\n') };
}
