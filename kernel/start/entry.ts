/** What the build bundles into one file: everything that runs the solver. */
export { solve } from '../cli/solve.js';
export { Session } from '../session/session.js';
