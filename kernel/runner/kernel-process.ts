/** A kernel as a child process. */
import { spawn, type ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { v4 as uuid } from 'uuid';
import { Router } from 'zeromq';
import { kernelCommand } from '../package.js';
import { endpoint, type Address, type Ports, type Signing } from '../wire/connection.js';
import { awaitPorts } from '../wire/handshake.js';

const loopback: Address = { transport: 'tcp', ip: '127.0.0.1' };

/** Where a running kernel listens. */
export interface KernelAddress extends Address {
  signing: Signing;
  ports: Ports;
}

export class KernelProcess {
  /** Resolves when the process has ended, with how: `exit code 1`, `SIGKILL`. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcess;
  private readonly signing: Signing = { hash: 'sha256', key: uuid() };
  /** Holds the registration file, which has the key. Only its owner can read it. */
  private readonly folder = mkdtempSync(join(tmpdir(), 'eventcalc-'));
  private readonly registration = new Router({ linger: 500 });

  /** Starts a kernel whose `#include`s are relative to `directory`. */
  constructor(directory: string, [program, ...args] = kernelCommand) {
    process.once('exit', this.abandon);
    this.child = spawn(program, [...args, this.writeRegistrationFile()], {
      cwd: directory,
      // The kernel watches this process, so it ends even if this one is killed outright.
      env: { ...process.env, JPY_PARENT_PID: String(process.pid) },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    this.ended = new Promise((resolve) => {
      this.child.once('error', (error) => resolve(error.message));
      this.child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    });
  }

  /** Waits until the kernel listens. Call it once. */
  async address(): Promise<KernelAddress> {
    const ports = await this.whileAlive(awaitPorts(this.registration, this.signing));
    this.removeRegistration();
    return { ...loopback, signing: this.signing, ports };
  }

  /** Settles as `work` does, unless the process ends first. */
  whileAlive<T>(work: Promise<T>): Promise<T> {
    const death = this.ended.then((how) => Promise.reject(new Error(`The kernel ended unexpectedly (${how}).`)));
    return Promise.race([work, death]);
  }

  /** Ends the process at once. A kernel holds nothing that needs saving. */
  async kill(): Promise<void> {
    this.abandon();
    process.off('exit', this.abandon);
    await this.ended;
  }

  private readonly abandon = (): void => {
    this.child?.kill('SIGKILL');
    this.removeRegistration();
  };

  private writeRegistrationFile(): string {
    this.registration.bindSync(endpoint(loopback, '*'));
    const fields = {
      kernel_id: uuid(),
      transport: loopback.transport,
      registration_ip: loopback.ip,
      registration_port: Number(this.registration.lastEndpoint?.split(':').at(-1)),
      signature_scheme: `hmac-${this.signing.hash}`,
      key: this.signing.key,
    };
    const file = join(this.folder, 'kernel.json');
    writeFileSync(file, JSON.stringify(fields), { mode: 0o600 });
    return file;
  }

  private removeRegistration(): void {
    if (!this.registration.closed) this.registration.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
