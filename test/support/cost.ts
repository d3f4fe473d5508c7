/**
 * The CPU time in milliseconds and the growth of the heap in bytes while `run` runs. Unlike wall time,
 * neither depends on how busy the machine is.
 */
export async function costOf(run) {
  globalThis.gc();
  const heapBefore = process.memoryUsage().heapUsed;
  const cpuBefore = process.cpuUsage();
  const result = await run();
  const { user, system } = process.cpuUsage(cpuBefore);
  return { result, cpu: (user + system) / 1000, heap: process.memoryUsage().heapUsed - heapBefore };
}
