import { join } from 'node:path';

export const keysFolder = (dataFolder: string): string => join(dataFolder, 'keys');

/** Keys that have been replaced, and still open what was encrypted with them. */
export const retiredFolder = (dataFolder: string): string => join(dataFolder, 'keys', 'retired');
