// Programs whose logs are given as text.
import { InputError, Program } from '../../dist/solver/index.js';

/** `files` is the text of `log.csv`, or texts by name. */
export function program(text, files, options) {
  const texts = typeof files === 'string' ? { 'log.csv': files } : files;
  const loader = (path) => ({ path, name: path, text: texts[path] });
  return new Program(`#include <ec>. ${text}`, { loader, limits: { answers: 0 }, ...options });
}

/** The events of the timeline, such as `start(a)@3/2`, in order of time and then of name. */
export function eventsOf(csv, directives = "#log 'log.csv'.") {
  const { answers, stop } = program(directives, csv).query('happens(E, T)');
  if (stop) throw new Error(stop.message);
  const value = (time) => time.split('/').reduce((a, b) => a / b);
  return answers
    .map(({ bindings }) => bindings)
    .sort((a, b) => value(a.T) - value(b.T) || (a.E < b.E ? -1 : 1))
    .map(({ E, T }) => `${E}@${T}`);
}

/** The line, the message and the hint of the error that loading gives. */
export function refusalOf(csv, directives = "#log 'log.csv'.") {
  try {
    program(directives, csv);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { place, message, hint } = error.diagnostic;
    return `${place.source}:${place.line}: ${message} ${hint}`;
  }
  return 'accepted';
}
