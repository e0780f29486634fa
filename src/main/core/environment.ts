import { token } from './services/token.ts';

/** Where and as what this station runs. */
export interface Environment {
  /** Absolute. */
  dataFolder: string;
  /** The installed package, which holds `resources/` and `out/`. */
  packageFolder: string;
  version: string;
}

export const Environment = token<Environment>('Environment');
