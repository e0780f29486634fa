import { randomBytes } from 'node:crypto';
import { realpath, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { StationError } from '../../shared/errors.ts';
import { type Json, sameJson, valueAt } from '../../shared/json.ts';
import { KEY_BYTES } from '../core/cipher.ts';
import { keysFolder, retiredFolder } from '../core/key-folders.ts';
import { valuesOf, withValue } from './edit/config-file.ts';
import {
  readIfPresent,
  readSavedText,
  replaceFile,
  type SavedText,
  type Splice,
  sameBytes,
  splice,
} from './edit/saved-text.ts';
import { atKey, sealAt } from './forms/at.ts';
import { c5Keys, c5Parts, sealC5 } from './forms/c5.ts';
import { inlineKey, openBlock, sealedBlocks, sealInline } from './forms/inline.ts';
import { type Change, commit, lastRotation, reversed, withRotationLock } from './journal.ts';
import type { KeyPlaces, KeySource } from './keys.ts';
import { secretsIn } from './search.ts';
import type { SharedKey } from './shared-key.ts';
import { newStationKey, type Recipient, stationKey, stationKeyNames } from './station-key.ts';
import { Vault } from './vault.ts';
import { fingerprint, pemOf } from './x25519.ts';

export interface RotationOptions {
  /** Takes the `.c5encval` secrets in place of the station's new key. */
  recipient?: Recipient | undefined;
  dryRun?: boolean | undefined;
}

export interface RotationReport {
  files: { file: string; secrets: number }[];
  backup?: string;
}

/** A key file of the keys folder, old or new, and the name that it has when retired. */
type KeyFile = { name: string; retiredName: string; bytes: Buffer };

/** New keys, and secrets encrypted with them, all in memory. */
class Plan {
  readonly pair = newStationKey();
  readonly #sharedKeys = new Map<SharedKey, Buffer>();
  readonly #places: KeyPlaces;
  readonly #vault: Vault;
  readonly #recipient: Recipient | undefined;

  constructor(places: KeyPlaces, recipient: Recipient | undefined) {
    this.#places = places;
    this.#vault = new Vault(places);
    this.#recipient = recipient;
  }

  /** A key that is kept off the disk must not be swapped for one that is on it unasked. */
  #refuseOutsideKey([source]: KeySource[], advice: string): void {
    const { dataFolder } = this.#places;
    const ours = [keysFolder(dataFolder), retiredFolder(dataFolder)];
    if (!source || ours.includes(dirname(source.name))) return;
    throw new StationError('conflict', `The key in ${source.name} cannot be replaced. ${advice}`);
  }

  async #newKey(kind: SharedKey): Promise<Buffer> {
    const advice = `Move it to ${kind.fileIn(this.#places.dataFolder)} for the rotation.`;
    this.#refuseOutsideKey(await kind.sources(this.#places), advice);
    const key = this.#sharedKeys.get(kind) ?? randomBytes(KEY_BYTES);
    this.#sharedKeys.set(kind, key);
    return key;
  }

  /** Undefined for a form that has no key to replace. */
  async #reseal(value: Json, where: string): Promise<Json | undefined> {
    const form = this.#vault.formOf(value)?.name;
    if (form !== 'c5' && form !== 'at' && form !== 'inline') return undefined;
    const plaintext = await this.#vault.open(value, where);
    if (form === 'at') return sealAt(await this.#newKey(atKey), plaintext);
    if (form === 'c5') {
      if (this.#recipient) return sealC5(this.#recipient, plaintext);
      const advice = 'Make a pair with "sightline secret gen kp", and add --public-key.';
      this.#refuseOutsideKey(await c5Keys(this.#places, c5Parts(value).keyName), advice);
      return sealC5(this.pair, plaintext);
    }
    const key = await this.#newKey(inlineKey);
    const blocks = sealedBlocks(String(value));
    for (const block of blocks) {
      block.text = sealInline(key, Buffer.from(await openBlock(this.#places, block.text)));
    }
    return splice(String(value), blocks);
  }

  async rewrite(original: SavedText): Promise<{ edited: SavedText; secrets: number }> {
    let [edited, secrets] = [original, 0];
    const spans: Splice[] = [];
    for (const found of secretsIn(original, this.#vault)) {
      // A YAML alias has changed with its anchor.
      if ('path' in found && !sameJson(valueAt(valuesOf(edited), found.path), found.value))
        continue;
      const sealed = await this.#reseal(found.value, `${found.where} of ${original.name}`);
      if (sealed === undefined) continue;
      if ('path' in found) edited = withValue(edited, found.path, sealed);
      else spans.push({ ...found.span, text: String(sealed) });
      secrets++;
    }
    return { edited: edited.with(spans), secrets };
  }

  async keyFiles(): Promise<{ old: KeyFile[]; fresh: KeyFile[] }> {
    const { dataFolder } = this.#places;
    const [old, fresh]: [KeyFile[], KeyFile[]] = [[], []];
    const half = (name: string, bytes: Buffer): KeyFile => ({ name, retiredName: name, bytes });
    const shared = (kind: SharedKey, bytes: Buffer): KeyFile => {
      const print = fingerprint(kind.parse(bytes, kind.fileIn(dataFolder)));
      return { name: kind.fileName, retiredName: `${print}-${kind.fileName}`, bytes };
    };
    for (const name of await stationKeyNames(dataFolder)) {
      for (const file of [`${name}.key.pem`, `${name}.pub.pem`]) {
        const bytes = await readIfPresent(join(keysFolder(dataFolder), file));
        if (bytes) old.push(half(file, bytes));
      }
    }
    fresh.push(half(`${this.pair.name}.key.pem`, Buffer.from(pemOf(this.pair.privateKey))));
    fresh.push(half(`${this.pair.name}.pub.pem`, Buffer.from(pemOf(this.pair.publicKey))));
    for (const [kind, key] of this.#sharedKeys) {
      const bytes = await readIfPresent(kind.fileIn(dataFolder));
      if (bytes) old.push(shared(kind, bytes));
      fresh.push(shared(kind, Buffer.from(kind.format(key))));
    }
    return { old, fresh };
  }
}

/** Keys that root writes would be closed to the station. */
async function requireOwner(dataFolder: string): Promise<void> {
  if (!process.getuid || (await stat(dataFolder)).uid === process.getuid()) return;
  const text = `Run this as the user who owns ${dataFolder}, so that the station can read the keys.`;
  throw new StationError('forbidden', text);
}

/**
 * Replaces the station's keys and encrypts the secrets in `files` anew. Every key is in `keys/` or
 * `keys/retired/` at every moment, forwards and backwards, so a running station opens them all.
 */
export async function rotate(
  places: KeyPlaces,
  files: string[],
  { recipient, dryRun }: RotationOptions = {},
): Promise<RotationReport> {
  const { dataFolder } = places;
  await requireOwner(dataFolder);
  return withRotationLock(dataFolder, async () => {
    const plan = new Plan(places, recipient);
    const report: RotationReport = { files: [] };
    const edits: Change[] = [];
    const seen = new Set<string>();
    for (const file of files) {
      const original = await readSavedText(file);
      const real = await realpath(file);
      if (seen.has(real)) continue;
      seen.add(real);
      const { edited, secrets } = await plan.rewrite(original);
      if (secrets === 0) continue;
      report.files.push({ file, secrets });
      edits.push({ file, before: original.bytes, after: edited.bytes });
    }
    if (dryRun) return report;

    const { old, fresh } = await plan.keyFiles();
    const inUse = ({ name }: KeyFile): string => join(keysFolder(dataFolder), name);
    const retired = (key: KeyFile): string => join(retiredFolder(dataFolder), key.retiredName);
    const change = async (file: string, after?: Buffer): Promise<Change> => ({
      file,
      before: await readIfPresent(file),
      after,
    });
    // The new keys wait among the retired, where they open the journal and are used for nothing.
    for (const key of fresh) await replaceFile(retired(key), key.bytes, 0o600);
    const dropped = old.filter(({ name }) => !fresh.some((key) => key.name === name));
    const changes = await Promise.all([
      ...old.map((key) => change(retired(key), key.bytes)),
      ...fresh.map((key) => change(inUse(key), key.bytes)),
      ...edits,
      ...dropped.map((key) => change(inUse(key))),
      ...fresh.map((key) => change(retired(key))),
    ]);
    return { ...report, backup: await commit(dataFolder, changes, plan.pair) };
  });
}

/** Puts back the files and keys of before the last rotation. Its new keys become retired ones. */
export async function undoRotation(places: KeyPlaces, force = false): Promise<string> {
  const { dataFolder } = places;
  await requireOwner(dataFolder);
  return withRotationLock(dataFolder, async () => {
    const changes = reversed(await lastRotation(places));
    for (const change of changes) {
      const now = await readIfPresent(change.file);
      const isKey = change.file.startsWith(join(keysFolder(dataFolder), '/'));
      if (!sameBytes(now, change.before) && (isKey || !force)) {
        const advice = isKey ? 'Put it back first.' : 'Add --force to replace it all the same.';
        throw new StationError(
          'conflict',
          `${change.file} has changed since the rotation. ${advice}`,
        );
      }
      change.before = now;
    }
    return commit(dataFolder, changes, await stationKey(dataFolder));
  });
}
