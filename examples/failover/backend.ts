import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { reservePort } from '../../scripts/reserve-port.ts';

/** A server in a process of its own, which comes back on the same port. It ends with its parent. */
export class Backend {
  readonly name: string;
  #port = 0;
  #process: ChildProcess | undefined;

  constructor(name: string) {
    this.name = name;
  }

  get url(): string {
    return `http://127.0.0.1:${this.#port}`;
  }

  get process(): ChildProcess {
    if (!this.#process) throw new Error(`${this.name} has not been started`);
    return this.#process;
  }

  /** A frozen process cannot notice that its parent has gone, so it is thawed at the exit too. */
  freeze(): () => void {
    const thaw = () => {
      process.off('exit', thaw);
      this.process.kill('SIGCONT');
    };
    process.on('exit', thaw);
    this.process.kill('SIGSTOP');
    return thaw;
  }

  async start(): Promise<void> {
    this.#port ||= await reservePort();
    const entry = new URL('backend-process.ts', import.meta.url);
    this.#process = fork(entry, [this.name, String(this.#port)]);
    await Promise.race([once(this.#process, 'message'), once(this.#process, 'exit')]);
    if (!this.#process.connected) throw new Error(`${this.name} could not start`);
  }
}
