/** The library: `solve` for one question, and `Program` to ask many of one cache. */
export type { Verdict } from './answers/check.js';
export { Program, type ProgramOptions, solve } from './library.js';
export { DEFAULT_LIMITS, type Limits } from './limits.js';
export { InputError } from './problem.js';
export type * from './results.js';
export type { LoadedFile, Loader } from './syntax/include.js';
