/**
 * The extension's entry. JupyterLab loads a prebuilt extension as a module federation container: an object that is given
 * the modules that the page shares, and is then asked for its own.
 */
import { cellsPlugin } from './cells.js';
import { figuresPlugin } from './figures.js';
import type { Import, Shared } from './jupyterlab.js';
import { languagePlugin } from './language.js';

/** Each module, by its version. Those that we use are singletons, so JupyterLab alone provides them. */
type Scope = { [Name in keyof Shared]: Record<string, { get(): Promise<() => Shared[Name]> }> };

interface Container {
  init(scope: Scope): void;
  get(): Promise<() => object>;
}

declare global {
  var _JUPYTERLAB: Record<string, Container> | undefined;
}

let shared: Scope;
const load: Import = async (name) => (await Object.values(shared[name])[0].get())();

(globalThis._JUPYTERLAB ??= {}).eventcalc = {
  init: (scope) => void (shared = scope),
  async get() {
    const plugins = await Promise.all([languagePlugin(load), cellsPlugin(load), figuresPlugin]);
    return () => ({ __esModule: true, default: plugins });
  },
};
