/** Names a service and carries its type. Tokens are equal by identity; the name is for messages. */
export interface Token<T> {
  readonly name: string;
  /** Never set. */
  readonly type?: T;
}

export function token<T>(name: string): Token<T> {
  return { name };
}

export interface All<T> {
  readonly all: Token<T>;
}

/** Asks for everything contributed under a token, which may be nothing. */
export function all<T>(of: Token<T>): All<T> {
  return { all: of };
}

export type Needs = Record<string, Token<unknown> | All<unknown>>;
export type NoNeeds = Record<never, never>;

export type Resolved<N extends Needs> = {
  [Key in keyof N]: N[Key] extends All<infer T> ? T[] : N[Key] extends Token<infer T> ? T : unknown;
};

export interface ServiceDefinition<T, N extends Needs = NoNeeds> {
  /** One for the station (the default), one for each device run or call, or one for each use. */
  lifetime?: 'singleton' | 'scoped' | 'transient';
  needs?: N;
  create(needs: Resolved<N>): T | Promise<T>;
  dispose?(service: T): void | Promise<void>;
}

export interface Services {
  get<T>(token: Token<T>): Promise<T>;
  getAll<T>(token: Token<T>): Promise<T[]>;
  resolve<N extends Needs>(needs: N): Promise<Resolved<N>>;
}

export type Register = <T, N extends Needs = NoNeeds>(
  token: Token<T>,
  definition: ServiceDefinition<NoInfer<T>, N>,
) => void;
