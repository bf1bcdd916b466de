/** The entry point of the thread that runs the solver. */
import { Session } from '../session/session.js';
import { serve } from './serve.js';

serve((host) => new Session(host));
