import { token } from './services/token.ts';

/**
 * Contribute one to give templates more filters and functions. `entry` is the path of a module that
 * exports `filters` or `functions`, each an object of plain functions. They run in a helper process.
 */
export const PageFilters = token<{ entry: string }>('PageFilters');
