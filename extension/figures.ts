import type { Plugin } from './jupyterlab.js';
export const figuresPlugin: Plugin = { id: 'eventcalc:figures', description: '', autoStart: true, activate() {} };
