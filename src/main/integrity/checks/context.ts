import type { Framework } from '../framework.ts';

export interface Context {
  framework: Framework;
  /** The name of the extension that the file belongs to. */
  owner: string;
  /** Whether an import by a path leads into Sightline's own files, but not to its SDK. */
  leadsIntoSightline(specifier: string): boolean;
}
