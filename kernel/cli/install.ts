/** `eventcalc install`: registers the kernelspec. */
import { cp } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { kernelName, kernelSpec, packagePath } from '../package.js';
import { fileProblem, save } from '../runner/files.js';
import { jupyterDataFolder } from './jupyter-paths.js';

/** With no prefix, the kernel is registered for this user, in every Python environment. */
export async function install(prefix?: string): Promise<void> {
  const folder = resolve(prefix ? join(prefix, 'share', 'jupyter') : jupyterDataFolder(), 'kernels', kernelName);
  await cp(packagePath('kernelspec'), folder, { recursive: true }).catch((cause: unknown) => {
    throw new Error(`Cannot write ${folder}: ${fileProblem(cause)}. Choose another place with --prefix.`, { cause });
  });
  await save(join(folder, 'kernel.json'), `${JSON.stringify(kernelSpec, null, 2)}\n`);
  console.log(`Registered the kernel "${kernelSpec.display_name}" in ${folder}`);
}
