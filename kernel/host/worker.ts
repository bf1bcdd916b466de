/** The entry point of the thread that runs the solver. */
import start from '../start/load.cjs';
import { serve } from './serve.js';

const { Session } = start.loadSolver();
serve((host) => new Session(host));
