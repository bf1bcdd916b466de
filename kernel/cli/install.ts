/** `eventcalc install`: registers the kernelspec and the JupyterLab extension. */
import { cp, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { kernelName, kernelSpec, packagePath } from '../package.js';
import { fileProblem, save } from '../runner/files.js';
import { jupyterDataFolder } from './jupyter-paths.js';

/** With no prefix, the kernel is registered for this user, in every Python environment. */
export async function install(prefix?: string): Promise<void> {
  const data = prefix ? join(prefix, 'share', 'jupyter') : jupyterDataFolder();
  const [kernel, extension] = ['kernels', 'labextensions'].map((kind) => resolve(data, kind, kernelName));
  await writing(kernel, () => cp(packagePath('kernelspec'), kernel, { recursive: true }));
  await save(join(kernel, 'kernel.json'), `${JSON.stringify(kernelSpec, null, 2)}\n`);
  console.log(`Registered the kernel "${kernelSpec.display_name}" in ${kernel}`);
  await writing(extension, async () => {
    // Each version's script has a name of its own.
    await rm(join(extension, 'static'), { recursive: true, force: true });
    await cp(packagePath('dist/labextension'), extension, { recursive: true });
  });
  console.log(`Put its JupyterLab extension in ${extension}`);
}

async function writing(folder: string, write: () => Promise<void>): Promise<void> {
  await write().catch((cause: unknown) => {
    throw new Error(`Cannot write ${folder}: ${fileProblem(cause)}. Choose another place with --prefix.`, { cause });
  });
}
