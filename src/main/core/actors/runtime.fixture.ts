import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { z } from 'zod';
import { Container } from '../services/container.ts';
import { ActorRuntime } from './runtime.ts';

export function device(id, start, params = {}) {
  return { id, name: id, params, type: { type: 'test', params: z.unknown(), start } };
}

export function newRuntime(rules = {}) {
  const runtime = new ActorRuntime(new Container(new Map()), pino({ enabled: false }), {
    firstBackOffMs: 5,
    graceMs: 50,
    ...rules,
  });
  onTestFinished(() => runtime.stopAll());
  return runtime;
}

export const never = () => new Promise(() => undefined);
