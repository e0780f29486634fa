import { join } from 'node:path';

export const resultsFolder = (dataFolder: string): string => join(dataFolder, 'results');

export const imageFileOf = (folder: string, id: number): string =>
  join(folder, 'images', String(Math.floor(id / 1000)), `${id}.png`);
