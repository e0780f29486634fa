// What Linux knows of a process and all that it has started.
import { readdirSync, readFileSync } from 'node:fs';

const TICKS_A_SECOND = 100;

/** Empty for a process that has just ended. */
function read(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

function list(path: string): string[] {
  try {
    return readdirSync(`/proc/${path}`);
  } catch {
    return [];
  }
}

/** The fields after the name, which may have spaces. */
const statOf = (pid: number): number[] =>
  read(`${pid}/stat`)
    .replace(/^.*\) /s, '')
    .split(' ')
    .map(Number);

export function familyOf(root: number): number[] {
  const parents = list('')
    .map(Number)
    .filter(Boolean)
    .map((pid) => [pid, statOf(pid)[1]] as const);
  const below = (pid: number): number[] => [
    pid,
    ...parents.filter(([, parent]) => parent === pid).flatMap(([child]) => below(child)),
  ];
  return below(root);
}

export const commandOf = (pid: number): string => read(`${pid}/cmdline`).replaceAll('\0', ' ');

export interface Usage {
  /** The proportional set size, which counts shared pages once. */
  megabytes: number;
  /** Files, sockets and pipes. */
  handles: number;
  threads: number;
  cpuSeconds: number;
}

export function usageOf(pids: number[]): Usage {
  const sum = (of: (pid: number) => number): number =>
    pids.reduce((total, pid) => total + (of(pid) || 0), 0);
  return {
    megabytes: sum((pid) => Number(/^Pss:\s+(\d+)/m.exec(read(`${pid}/smaps_rollup`))?.[1])) / 1024,
    handles: sum((pid) => list(`${pid}/fd`).length),
    threads: sum((pid) => list(`${pid}/task`).length),
    cpuSeconds: sum((pid) => (statOf(pid)[11] ?? 0) + (statOf(pid)[12] ?? 0)) / TICKS_A_SECOND,
  };
}
