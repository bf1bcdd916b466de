/** Notices when the process that launched the kernel is gone. */

const pollMilliseconds = 500;

/** Resolves when the front end dies. It never does for a kernel that was started to be independent of one. */
export function frontEndDeath(): Promise<void> {
  return new Promise((resolve) => {
    if (!process.env.JPY_PARENT_PID) return;
    const parent = process.ppid;
    // On Windows the variable holds a handle, which Node cannot use.
    const frontEnd = process.platform === 'win32' ? parent : Number(process.env.JPY_PARENT_PID);
    // Unless it has died already, a front end that cannot be seen is outside this container.
    if (!isAlive(frontEnd) && parent !== 1) return;
    setInterval(() => {
      // A dead parent that nobody has reaped still looks alive, but its children have been handed on.
      if (!isAlive(frontEnd) || (frontEnd === parent && process.ppid !== parent)) resolve();
    }, pollMilliseconds).unref();
  });
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
