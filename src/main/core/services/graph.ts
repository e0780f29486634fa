import type { Needs, ServiceDefinition, Token } from './token.ts';

export interface Registration {
  token: Token<unknown>;
  /** The extension that made it. */
  owner: string;
  mode: 'provide' | 'replace' | 'contribute';
  definition: ServiceDefinition<unknown, Needs>;
}

/** Something that uses services without being one, such as a route. */
export interface Consumer {
  name: string;
  needs: Needs;
  /** Whether it lives in a scope, and so may use scoped services. */
  scoped: boolean;
}

export type ServiceGraph = ReadonlyMap<Token<unknown>, readonly Registration[]>;

export class WiringError extends Error {
  readonly problems: string[];

  constructor(problems: string[]) {
    super(['The station cannot be put together:', ...problems].join('\n- '));
    this.name = 'WiringError';
    this.problems = problems;
  }
}

/** Settles which registrations count and checks all needs. The order given does not matter. */
export function buildGraph(registrations: Registration[], consumers: Consumer[]): ServiceGraph {
  const problems = new Set<string>();
  const byOwner = registrations.toSorted((a, b) => a.owner.localeCompare(b.owner, 'en'));
  const graph = new Map<Token<unknown>, Registration[]>();
  for (const [token, group] of Map.groupBy(byOwner, (registration) => registration.token)) {
    graph.set(token, settle(token, group, problems));
  }
  checkNeeds(graph, consumers, problems);
  if (problems.size > 0) throw new WiringError([...problems]);
  return graph;
}

function settle(
  { name }: Token<unknown>,
  group: Registration[],
  problems: Set<string>,
): Registration[] {
  const { provide = [], replace = [], contribute = [] } = Object.groupBy(group, ({ mode }) => mode);
  const owners = (list: Registration[]): string => list.map(({ owner }) => owner).join(' and ');
  if (provide.length > 1) {
    problems.add(`${name} is provided by ${owners(provide)}. One of them must use replace.`);
  }
  if (replace.length > 1) problems.add(`${name} is replaced by both ${owners(replace)}.`);
  if (replace.length > 0 && provide.length === 0) {
    problems.add(`${name} is replaced by ${owners(replace)}, but nothing provides it.`);
  }
  return [...(replace.length > 0 ? replace : provide).slice(0, 1), ...contribute];
}

function checkNeeds(graph: ServiceGraph, consumers: Consumer[], problems: Set<string>): void {
  const checked = { inScope: new Set<Registration>(), outside: new Set<Registration>() };
  const path: Registration[] = [];

  function visitNeeds(needs: Needs, chain: string[], inScope: boolean): void {
    for (const need of Object.values(needs)) {
      const token = 'all' in need ? need.all : need;
      const found = graph.get(token) ?? [];
      const next = [...chain, token.name];
      if (!('all' in need) && found.length !== 1) {
        const what =
          found.length === 0 ? 'Missing service' : 'Several services where one is needed';
        problems.add(`${what}: ${next.join(' -> ')}`);
      }
      for (const registration of found) visit(registration, next, inScope);
    }
  }

  function visit(registration: Registration, chain: string[], inScope: boolean): void {
    const { lifetime = 'singleton', needs = {} } = registration.definition;
    if (path.includes(registration)) {
      problems.add(`Cycle: ${chain.join(' -> ')}`);
      return;
    }
    if (lifetime === 'scoped' && !inScope) {
      problems.add(`Scoped service inside a singleton: ${chain.join(' -> ')}`);
      return;
    }
    const needsInScope = inScope && lifetime !== 'singleton';
    const seen = needsInScope ? checked.inScope : checked.outside;
    if (seen.has(registration)) return;
    seen.add(registration);
    path.push(registration);
    visitNeeds(needs, chain, needsInScope);
    path.pop();
  }

  for (const { name, needs, scoped } of consumers) visitNeeds(needs, [name], scoped);
  // Services that nothing needs come first, so that each chain is reported from its beginning.
  const everything = [...graph.values()].flat();
  const needed = new Set(
    everything
      .flatMap(({ definition }) => Object.values(definition.needs ?? {}))
      .map((need) => ('all' in need ? need.all : need)),
  );
  const rank = ({ token }: Registration): number => Number(needed.has(token));
  for (const registration of everything.toSorted((a, b) => rank(a) - rank(b))) {
    visit(registration, [registration.token.name], true);
  }
}
