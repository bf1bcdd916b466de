/** Where Jupyter looks for a user's data, by the rules of `jupyter_core.paths`. */
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';

export function jupyterDataFolder(platform = process.platform, env = process.env, home = homedir()): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  const platformFolders = !/^(no|n|false|off|0|0\.0)$/i.test(env.JUPYTER_PLATFORM_DIRS ?? 'no');
  if (platform === 'darwin') {
    return posix.join(home, 'Library', platformFolders ? 'Application Support' : '', 'Jupyter');
  }
  if (platform === 'win32') {
    const root = platformFolders ? env.LOCALAPPDATA : env.APPDATA;
    if (root) return win32.join(root, 'jupyter');
    return win32.join(env.JUPYTER_CONFIG_DIR || win32.join(home, '.jupyter'), 'data');
  }
  return posix.join(env.XDG_DATA_HOME || posix.join(home, '.local', 'share'), 'jupyter');
}
