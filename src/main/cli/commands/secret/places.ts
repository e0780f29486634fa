import { existsSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { reasonOf, StationError } from '../../../../shared/errors.ts';
import { readVariables } from '../../../core/config/variables.ts';
import { writeDurably } from '../../../core/files/durable.ts';
import { keysFolder } from '../../../core/key-folders.ts';
import { keyNameOf } from '../../../secrets/forms/c5.ts';
import { type KeyPlaces, readKeyFile } from '../../../secrets/keys.ts';
import { filesAt, stationFiles } from '../../../secrets/search.ts';
import type { Recipient } from '../../../secrets/station-key.ts';
import { parseKey } from '../../../secrets/x25519.ts';
import { stationOptions } from '../../options.ts';

export function placesOf(command: Command, keyFile?: string): KeyPlaces {
  const { dataFolder } = stationOptions(command);
  const variables = variablesOf(dataFolder);
  return { dataFolder, variables: () => variables, keyFile };
}

/** The first folder that has the file; a new file goes in the first of all. */
function locate(name: string, chosen: string | undefined, usual: string[]): string {
  if (chosen) return resolve(chosen, name);
  if (isAbsolute(name) || /^\.\.?[\\/]/.test(name)) return resolve(name);
  const candidates = usual.map((folder) => resolve(folder, name));
  return candidates.find((file) => existsSync(file)) ?? candidates[0] ?? name;
}

export function locateConfig(command: Command, name: string): string {
  const { configRootDir, data } = command.optsWithGlobals<Record<string, string | undefined>>();
  const { dataFolder } = placesOf(command);
  const station = [join(dataFolder, 'config'), dataFolder];
  const named = data || process.env.SIGHTLINE_DATA;
  // With no station named, c5cli's own folder comes first.
  return locate(
    name,
    configRootDir,
    named ? [...station, 'config', '.'] : ['config', '.', ...station],
  );
}

export function locateKey(command: Command, name: string, half: 'public' | 'private'): string {
  const usual = [`config/${half}_keys`, '.', keysFolder(placesOf(command).dataFolder)];
  return locate(name, command.opts()[`${half}KeyDir`], usual);
}

export async function recipientIn(file: string): Promise<Recipient> {
  return { name: keyNameOf(file), publicKey: parseKey(await readKeyFile(file), file, 'public') };
}

/** The files at `paths`, or with none, those that the station's settings come from. */
export async function filesToSearch(command: Command, paths: string[]): Promise<string[]> {
  if (paths.length === 0) return settingsFiles(command);
  return (await Promise.all(paths.map((path) => filesAt(resolve(path))))).flat();
}

export async function settingsFiles(command: Command): Promise<string[]> {
  const { config = [] } = command.optsWithGlobals<{ config?: string[] }>();
  const named = await Promise.all(config.map((path) => filesAt(resolve(path))));
  return [...(await stationFiles(placesOf(command).dataFolder)), ...named.flat()];
}

export function refuseToOverwrite(files: string[], force: boolean | undefined): void {
  const taken = force ? undefined : files.find((file) => existsSync(file));
  if (taken) throw new StationError('conflict', `${taken} exists. Add --force to replace it.`);
}

/** To a file that only its owner can read, or with no file, to stdout byte for byte. */
export async function deliver(
  plaintext: Uint8Array,
  file?: string,
  force?: boolean,
): Promise<void> {
  if (file) {
    refuseToOverwrite([file], force);
    await writeDurably(resolve(file), plaintext, 0o600);
    return console.error(`Wrote ${file}, in clear.`);
  }
  process.stdout.write(plaintext);
  if (process.stdout.isTTY) process.stdout.write('\n');
}

/** A broken `.env` must not keep anyone from the commands that mend a station. */
function variablesOf(dataFolder: string): Record<string, string> {
  try {
    return readVariables(dataFolder);
  } catch (error) {
    console.error(`Warning: This command goes on without .env. ${reasonOf(error)}`);
    return process.env as Record<string, string>;
  }
}
