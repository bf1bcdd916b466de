// Makes .venv, which holds the Jupyter tools that the end-to-end tests run against.
import { ensureEnvironment } from '../dist/kernel/cli/python.js';

const tools = [
  'jupyterlab>=4.2,<5',
  'jupyter_client>=8.10',
  'jupyter_kernel_test',
  'nbclient',
  'nbconvert',
  'papermill',
];

try {
  ensureEnvironment('.venv', tools);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
