import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { StationError } from '../../shared/errors.ts';
import { writeDurably } from '../core/files/durable.ts';
import { filesIn, hashOfFile } from './checks/files.ts';
import { type Framework, PROJECT_MANIFEST } from './framework.ts';

const HOOK = `#!/bin/sh
# Refuses a commit that would break with the next update of Sightline.
PATH="node_modules/.bin:$PATH" exec sightline integrity validate --path .
`;

const WORKFLOW = `name: Sightline integrity
on: [push, pull_request]
jobs:
  validate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      # The project must have Sightline among its devDependencies.
      - run: npm install --ignore-scripts
      - run: npx --no sightline integrity validate --path . --detailed
`;

interface Choices {
  continuous?: boolean;
  protect?: string[];
  force?: boolean;
}

/** Returns a sentence for each file. One that exists stays, unless it is the manifest and `force` is set. */
export async function initProject(
  root: string,
  { thresholds }: Framework,
  { continuous, protect = [], force }: Choices,
): Promise<string[]> {
  const hashes: Record<string, string> = {};
  for (const given of protect) {
    const path = relative(root, resolve(root, given)).replaceAll('\\', '/');
    const facts = await stat(join(root, path)).catch(() => undefined);
    if (!facts) throw new StationError('not_found', `${join(root, path)} does not exist.`);
    for (const file of facts.isDirectory() ? await filesIn(root, path && `${path}/`) : [path])
      hashes[file] = await hashOfFile(join(root, file));
  }
  delete hashes[PROJECT_MANIFEST];
  const manifest = {
    format: 1,
    protected: hashes,
    interfaces: {},
    forbidden: [],
    deprecated: [],
    thresholds,
  };
  const add = async (path: string, content: string, mode = 0o644): Promise<string> => {
    if (existsSync(join(root, path)) && !(force && path === PROJECT_MANIFEST))
      return `${path} exists, and was left as it is.`;
    await writeDurably(join(root, path), content, mode);
    return `Wrote ${path}.`;
  };
  const done = [await add(PROJECT_MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`)];
  if (!continuous) return done;
  const isRepository = (await stat(join(root, '.git')).catch(() => undefined))?.isDirectory();
  return [
    ...done,
    await add('.github/workflows/sightline-integrity.yml', WORKFLOW),
    await add(isRepository ? '.git/hooks/pre-commit' : '.githooks/pre-commit', HOOK, 0o755),
    ...(isRepository
      ? []
      : [
          'This is not the top of a Git repository. Once it is, run "git config core.hooksPath .githooks".',
        ]),
  ];
}
