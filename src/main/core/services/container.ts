import type { Registration, ServiceGraph } from './graph.ts';
import type { Needs, Resolved, Services, Token } from './token.ts';

/** Builds services on first use. The root holds the singletons; each scope holds its own. */
export class Container implements Services {
  readonly #graph: ServiceGraph;
  readonly #root: Container;
  readonly #cache = new Map<Registration, Promise<unknown>>();
  /** In the root: the singletons that have been built, for the short way. */
  readonly #singletons = new Map<Token<unknown>, Promise<unknown>>();
  readonly #building = new Set<Promise<unknown>>();
  readonly #disposers: (() => void | Promise<void>)[] = [];
  #disposed = false;

  constructor(graph: ServiceGraph, root?: Container) {
    this.#graph = graph;
    this.#root = root ?? this;
  }

  createScope(): Container {
    return new Container(this.#graph, this.#root);
  }

  get<T>(token: Token<T>): Promise<T> {
    const built = this.#root.#singletons.get(token);
    if (built) return built as Promise<T>;
    const found = this.#graph.get(token);
    const only = found?.length === 1 ? found[0] : undefined;
    if (only) return this.#instance(only) as Promise<T>;
    const problem = found
      ? 'has several services; ask for all'
      : 'is not provided by any extension';
    return Promise.reject(new Error(`${token.name} ${problem}.`));
  }

  async getAll<T>(token: Token<T>): Promise<T[]> {
    const services: T[] = [];
    for (const registration of this.#graph.get(token) ?? []) {
      services.push((await this.#instance(registration)) as T);
    }
    return services;
  }

  async resolve<N extends Needs>(needs: N | undefined): Promise<Resolved<N>> {
    const resolved: Record<string, unknown> = {};
    for (const [key, need] of Object.entries(needs ?? {})) {
      resolved[key] = await ('all' in need ? this.getAll(need.all) : this.get(need));
    }
    return resolved as Resolved<N>;
  }

  /** Disposes of what was built here, newest first. One failure does not keep the rest alive. */
  async dispose(): Promise<void> {
    this.#disposed = true;
    await Promise.allSettled(this.#building);
    const errors: unknown[] = [];
    for (const dispose of this.#disposers.splice(0).reverse()) {
      try {
        await dispose();
      } catch (error) {
        errors.push(error);
      }
    }
    this.#cache.clear();
    this.#singletons.clear();
    if (errors.length > 0) throw new AggregateError(errors, 'A service failed to stop.');
  }

  #instance(registration: Registration): Promise<unknown> {
    const { lifetime = 'singleton' } = registration.definition;
    const owner = lifetime === 'singleton' ? this.#root : this;
    const cached = owner.#cache.get(registration);
    if (cached) return cached;

    const { token } = registration;
    const { name } = token;
    if (owner.#disposed) return Promise.reject(new Error(`${name} was asked for after the stop.`));
    if (lifetime === 'scoped' && this === this.#root) {
      return Promise.reject(new Error(`${name} is scoped: ask for it in a device or a call.`));
    }
    const building = owner.#build(registration);
    owner.#building.add(building);
    if (lifetime !== 'transient') owner.#cache.set(registration, building);
    const isOnly = lifetime === 'singleton' && this.#graph.get(token)?.length === 1;
    building
      .then(
        () => isOnly && owner.#singletons.set(token, building),
        () => owner.#cache.delete(registration),
      )
      .finally(() => owner.#building.delete(building));
    return building;
  }

  async #build({ definition }: Registration): Promise<unknown> {
    const service = await definition.create(await this.resolve(definition.needs));
    if (definition.dispose) this.#disposers.push(() => definition.dispose?.(service));
    return service;
  }
}
