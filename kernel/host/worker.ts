/** The entry point of the thread that runs the solver. */
import { loadSolver } from '../start/load.js';
import { serve } from './serve.js';

const { Session } = loadSolver();
serve((host) => new Session(host));
