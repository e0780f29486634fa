import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble } from '../assemble.ts';
import { defineExtension } from '../extension.ts';
import { Log } from '../log.ts';
import { all, token } from './token.ts';

const [A, B, C] = [token('A'), token('B'), token('C')];
const logging = defineExtension('logging', (s) => s.service(Log, { create: () => console }));
const join = (...extensions) => assemble([logging, ...extensions]).container;
const one = (register) => join(defineExtension('test', register));
const value = (result, rest = {}) => ({ create: () => result, ...rest });

describe('lifetimes', () => {
  test('a singleton is built on first use, once, even when asked for concurrently', async () => {
    let builds = 0;
    const services = one((s) => s.service(A, { create: async () => ({ build: ++builds }) }));
    expect(builds).toBe(0);
    const [first, second] = await Promise.all([services.get(A), services.createScope().get(A)]);
    expect(first).toBe(second);
    expect(await services.get(A)).toBe(first);
    expect(builds).toBe(1);
  });

  test('a singleton that failed to build is tried again', async () => {
    let builds = 0;
    const create = async () => (++builds === 1 ? Promise.reject(new Error('not yet')) : 'built');
    const services = one((s) => s.service(A, { create }));
    await expect(services.get(A)).rejects.toThrow('not yet');
    expect(await services.get(A)).toBe('built');
  });

  test('a scoped service is one for each scope and a transient one is always new', async () => {
    const services = one((s) => {
      s.service(A, { lifetime: 'scoped', create: () => ({}) });
      s.service(B, { lifetime: 'transient', create: () => ({}) });
    });
    const [first, second] = [services.createScope(), services.createScope()];
    expect(await first.get(A)).toBe(await first.get(A));
    expect(await first.get(A)).not.toBe(await second.get(A));
    expect(await first.get(B)).not.toBe(await first.get(B));
    await expect(services.get(A)).rejects.toThrow('A is scoped');
  });

  test('disposal runs in reverse order, past a failure, and a scope leaves singletons alone', async () => {
    const disposed = [];
    const dispose = (name) => {
      disposed.push(name);
      if (name === 'b') throw new Error('stuck');
    };
    const services = one((s) => {
      s.service(A, value('a', { dispose }));
      s.service(B, value('b', { needs: { a: A }, dispose }));
      s.service(C, value('c', { lifetime: 'scoped', needs: { b: B }, dispose }));
    });
    const scope = services.createScope();
    await scope.get(C);
    await scope.dispose();
    expect(disposed).toEqual(['c']);
    await expect(services.dispose()).rejects.toThrow('failed to stop');
    expect(disposed).toEqual(['c', 'b', 'a']);
    await expect(services.get(A)).rejects.toThrow('after the stop');
  });
});

describe('wiring', () => {
  test('any order of extensions gives the same services', async () => {
    const extensions = [
      defineExtension('base', (s) => s.service(A, value('base'))),
      defineExtension('better', (s) => s.replace(A, value('better'))),
      defineExtension('x', (s) => s.contribute(B, value('x'))),
      defineExtension('y', (s) => s.contribute(B, value('y'))),
      defineExtension('user', (s) =>
        s.service(C, { needs: { a: A, b: all(B) }, create: (n) => n }),
      ),
    ];
    await fc.assert(
      fc.asyncProperty(fc.shuffledSubarray(extensions, { minLength: 5 }), async (shuffled) => {
        expect(await join(...shuffled).get(C)).toEqual({ a: 'better', b: ['x', 'y'] });
      }),
    );
  });

  test('replacing must be said, and needs something to replace', () => {
    const provider = (name) => defineExtension(name, (s) => s.service(A, value(name)));
    expect(() => join(provider('p'), provider('q'))).toThrow('A is provided by p and q');
    expect(() => one((s) => s.replace(A, value(1)))).toThrow('nothing provides it');
  });

  test('a missing service is reported with the chain from its user', () => {
    const register = (s) => {
      s.service(B, value(1, { needs: { c: C } }));
      s.service(A, value(1, { needs: { b: B } }));
      s.hosted({ name: 'Link', needs: { a: A }, start() {} });
    };
    expect(() => one(register)).toThrow('Missing service: Link -> A -> B -> C');
  });

  test('a cycle is reported with its chain', () => {
    const register = (s) => {
      s.service(A, value(1, { needs: { b: B } }));
      s.service(B, value(1, { needs: { c: all(C) } }));
      s.contribute(C, value(1, { needs: { a: A } }));
    };
    expect(() => one(register)).toThrow('Cycle: A -> B -> C -> A');
  });

  test('a scoped service inside a singleton is reported, also through a transient one', () => {
    const register = (s) => {
      s.route({ method: 'GET', path: '/b', role: 'viewer', needs: { b: B }, handle() {} });
      s.service(A, value(1, { needs: { b: B } }));
      s.service(B, value(1, { lifetime: 'transient', needs: { c: C } }));
      s.service(C, value(1, { lifetime: 'scoped' }));
    };
    expect(() => one(register)).toThrow('Scoped service inside a singleton: A -> B -> C');
  });

  test('two extensions cannot claim one device type', () => {
    const maker = (name) => defineExtension(name, (s) => s.device({ type: 'lamp' }));
    expect(() => join(maker('p'), maker('q'))).toThrow('lamp is registered by both p and q');
  });
});
