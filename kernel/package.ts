/** Where this package is installed, and what it says about itself. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { KernelSpec } from '@jupyterlab/services';

/** The absolute form of a path that is relative to the package's root. */
export function packagePath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export const version: string = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;

export const kernelName = 'eventcalc';

/** The command that starts a kernel, but for its last argument, the connection file. It needs nothing on the PATH. */
export const kernelCommand = [process.execPath, packagePath('dist/kernel/cli/main.cjs'), 'kernel'];

export const kernelSpec: Pick<KernelSpec.ISpecModel, 'argv' | 'display_name' | 'language'> = {
  ...JSON.parse(readFileSync(packagePath('kernelspec/kernel.json'), 'utf8')),
  argv: [...kernelCommand, '{connection_file}'],
};
