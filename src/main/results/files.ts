import { join } from 'node:path';

export const resultsFolder = (dataFolder: string): string => join(dataFolder, 'results');

export const databaseFileOf = (folder: string): string => join(folder, 'results.db');

export const imagesFolderOf = (folder: string): string => join(folder, 'images');

export const IMAGES_A_FOLDER = 1000;

export const imageFileOf = (folder: string, id: number): string =>
  join(imagesFolderOf(folder), String(Math.floor(id / IMAGES_A_FOLDER)), `${id}.png`);
