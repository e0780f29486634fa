import type { AuditChange } from '../../../shared/contract/audit.ts';
import type { ImportResult } from '../../../shared/contract/exchange.ts';
import type { OutputOf } from '../../../shared/contract/index.ts';
import { StationError } from '../../../shared/errors.ts';
import { type Phrase, phrase } from '../../../shared/phrase.ts';
import type { AuditDetails } from '../../core/calls/audit.ts';
import { expectRoom } from '../../core/files/disk.ts';
import type { Job } from '../../core/jobs.ts';
import { all, type Resolved } from '../../core/services/token.ts';
import { Store } from '../../core/store/store.ts';
import { openZip, type ZipEntry } from '../../core/zip/reader.ts';
import { Active } from '../active-recipe.ts';
import { Catalog } from '../catalog.ts';
import { Contents } from '../file-contents.ts';
import { DeviceFollower } from '../followers.ts';
import { KnownKeeper } from '../known-images.ts';
import type { JsonText, RecipeDevice, RecipeHeading } from '../model.ts';
import { checkedVariables, expectNoObjection, runningWith, variableUses } from '../variables.ts';
import type { Bundle, Upload } from './bundle.ts';
import { changesSince, skipped, stateOf } from './import-audit.ts';
import { type Choices, type ImportPlan, planImport } from './import-plan.ts';
import { KnownImport } from './known.ts';

export const importNeeds = {
  catalog: Catalog,
  active: Active,
  contents: Contents,
  followers: all(DeviceFollower),
  keepers: all(KnownKeeper),
  store: Store,
};

/** What an import changed, as its undo needs it. It is stored. */
interface Undo {
  recipes: {
    id: string;
    /** As the import left it. */
    version: number;
    before: (Pick<RecipeHeading, 'title' | 'tags'> & { revision: number }) | null;
  }[];
  variables: { name: string; before: JsonText | null; after: JsonText }[];
  /** The keys of the known images that it gave to recipes that were here. */
  known?: string[];
}

export interface UndoPlan {
  file: string;
  undo: Undo;
  /** The devices that each recipe gets back. None for one that the import added. */
  changed: Map<string, RecipeDevice[]>;
  /** Null removes one. */
  variables: Map<string, JsonText | null>;
}

type ImportRow = { importId: number; file: string; time: string; undo: string };

const FILES_AT_ONCE = 4;

/** Carries out imports, and takes them back. */
export class RecipeImports {
  readonly #parts: Resolved<typeof importNeeds>;

  constructor(parts: Resolved<typeof importNeeds>) {
    this.#parts = parts;
  }

  async apply(
    { upload, bundle }: { upload: Upload; bundle: Bundle },
    choices: Choices,
    { job, author }: { job: Job; author: string | null },
  ): Promise<ImportResult & { changes: AuditChange[] }> {
    const { catalog, active, contents } = this.#parts;
    await using batch = contents.batch();
    await using known = new KnownImport(this.#parts.keepers[0]);
    // Unpacking takes long, and switches must not wait for it.
    const expected = planImport(catalog, bundle, choices);
    await this.#unpack(upload, bundle, expected, batch.add, job);
    await known.unpack(upload, bundle, expected, job);
    return await active.change(async () => {
      job.signal.throwIfAborted();
      const plan = planImport(catalog, bundle, choices);
      const taken = plan.recipes.filter(({ outcome }) => outcome !== 'skipped');
      for (const recipe of taken) recipe.devices = await catalog.storable(recipe.devices);
      await batch.keep();
      const before = stateOf(
        catalog,
        taken.map(({ id }) => id),
      );
      let importId: number | null = null;
      const changed = new Map(taken.map(({ id, devices }) => [id, devices]));
      if (changed.size + plan.variables.size > 0) {
        await this.#applyAndSave(changed, plan.variables, () => {
          importId = this.#save(plan, known.keep(plan), upload.name, author);
        });
      }
      const left = plan.recipes.filter(({ outcome }) => outcome === 'skipped');
      const changes = [
        ...changesSince(catalog, before),
        ...left.map(({ title }) => skipped(title)),
      ];
      return { importId, recipes: plan.recipes, variables: [...plan.variables.keys()], changes };
    });
  }

  last(evenIfBarred: boolean): OutputOf<'imports.last'> {
    const { store, catalog } = this.#parts;
    const row = store
      .sql<ImportRow>('SELECT id AS importId, * FROM imports ORDER BY id DESC')
      .get();
    const undo: Undo | undefined = row && JSON.parse(row.undo);
    if (!row || !undo) return null;
    const barredBy = this.#obstacleTo(undo);
    if (barredBy && !evenIfBarred) return null;
    const replacedActive = undo.recipes.some(
      ({ id, before }) => before && id === catalog.rows.activeId,
    );
    return { ...row, replacedActive, barredBy };
  }

  /** It changes nothing. Throws if the import cannot be undone. */
  planUndo(importId: number): UndoPlan {
    const { store, catalog } = this.#parts;
    const { rows } = catalog;
    const row = store.sql<ImportRow>('SELECT * FROM imports WHERE id = ?').get(importId);
    if (!row)
      throw new StationError(
        'not_found',
        phrase('import.undone-already', 'That import has been undone already.'),
      );
    const undo: Undo = JSON.parse(row.undo);
    const obstacle = this.#obstacleTo(undo);
    if (obstacle)
      throw new StationError(
        'conflict',
        phrase('import.not-undone', '{cause} Nothing was undone.', { cause: obstacle }),
      );

    const changed = new Map(
      undo.recipes.map(({ id, before }) => [
        id,
        before ? rows.withOwnIds(id, catalog.state(id, before.revision).devices) : [],
      ]),
    );
    const inUse = new Set(
      variableUses(catalog).flatMap((use) => (changed.has(use.recipeId) ? [] : use.name)),
    );
    const variables = new Map(
      undo.variables
        .filter(({ name, before }) => before !== null || !inUse.has(name))
        .map(({ name, before }) => [name, before]),
    );
    return { file: row.file, undo, changed, variables };
  }

  /** What it added is deleted, and what it replaced is restored. */
  undo(importId: number, author: string | null): Promise<AuditDetails> {
    const { store, catalog, active } = this.#parts;
    const { rows } = catalog;
    const [keeper] = this.#parts.keepers;
    return active.change(async () => {
      const { file, undo, changed, variables } = this.planUndo(importId);
      const imported = stateOf(catalog, [...changed.keys()]);
      await this.#applyAndSave(changed, variables, () => {
        for (const { id, before } of undo.recipes) {
          if (!before) {
            rows.delete(id, author);
            continue;
          }
          rows.setHeading(id, { ...rows.get(id), title: before.title, tags: before.tags });
          rows.revise(id, changed.get(id) ?? [], null, {
            author,
            note: `Undid the import of ${file}`,
          });
        }
        for (const [name, text] of variables) rows.setVariable(name, text);
        keeper?.forget(undo.known ?? []);
        store.sql('DELETE FROM imports WHERE id = ?').run(importId);
      });
      await keeper?.sweep(undo.known ?? []);
      return { target: file, changes: changesSince(catalog, imported) };
    });
  }

  #obstacleTo({ recipes, variables }: Undo): Phrase | undefined {
    const { rows } = this.#parts.catalog;
    for (const { id, version, before } of recipes) {
      const title = rows.headOf(id)?.title;
      if (title === undefined)
        return phrase(
          'import.recipe-gone',
          'One of its recipes has been deleted or given another id since.',
        );
      if (rows.versionOf(id) !== version)
        return phrase('import.changed-since', '"{title}" has been changed since.', { title });
      if (!before && rows.activeId === id)
        return phrase(
          'import.added-is-active',
          '"{title}" came with this import and is active. Switch to another recipe first.',
          { title },
        );
    }
    const now = rows.variables();
    const changed = variables.find(({ name, after }) => now.get(name) !== after);
    return (
      changed &&
      phrase('import.variable-changed', 'The variable {name} has been changed since.', {
        name: changed.name,
      })
    );
  }

  async #applyAndSave(
    recipes: Map<string, RecipeDevice[]>,
    changes: Map<string, JsonText | null>,
    save: () => void,
  ): Promise<void> {
    const { catalog, active } = this.#parts;
    const replaced = new Set(recipes.keys());
    const variables = await checkedVariables(catalog, changes, replaced);
    await expectNoObjection(this.#parts, [...changes.keys()], variables, replaced);
    const devices = recipes.get(catalog.rows.activeId ?? '');
    const running = devices ? await active.runnable(catalog.upgraded(devices), variables) : null;
    await active.applyAndSave(
      running ?? (changes.size > 0 ? runningWith(catalog, active, variables) : null),
      save,
    );
  }

  #save(
    { recipes, variables }: ImportPlan,
    known: string[],
    file: string,
    author: string | null,
  ): number {
    const {
      store,
      catalog: { rows },
    } = this.#parts;
    const by = { author, note: `Imported from ${file}` };
    const undo: Undo = { recipes: [], variables: [], known };
    for (const { outcome, devices, ...heading } of recipes) {
      if (outcome === 'skipped') continue;
      const { id } = heading;
      const ours = outcome === 'replaced' ? rows.get(id) : null;
      if (ours) {
        rows.setAside.add(id, author);
        rows.setHeading(id, heading);
        rows.revise(id, devices, null, by);
      } else rows.create(heading, devices, by);
      const before = ours && { title: ours.title, tags: ours.tags, revision: ours.revision };
      undo.recipes.push({ id, version: rows.versionOf(id), before });
    }
    const earlier = rows.variables();
    for (const [name, after] of variables) {
      undo.variables.push({ name, before: earlier.get(name) ?? null, after });
      rows.setVariable(name, after);
    }
    const insert = store.sql('INSERT INTO imports VALUES (NULL, ?, ?, ?)');
    store.backUpSoon();
    return Number(insert.run(new Date().toISOString(), file, JSON.stringify(undo)).lastInsertRowid);
  }

  async #unpack(
    upload: Upload,
    { sources }: Bundle,
    { recipes }: ImportPlan,
    add: Resolved<typeof importNeeds>['contents']['put'],
    job: Job,
  ): Promise<void> {
    if (!sources) return;
    const { contents } = this.#parts;
    await using zip = await openZip(upload.path, upload.name);
    const devices = recipes.flatMap(({ outcome, devices }) =>
      outcome === 'skipped' ? [] : devices,
    );
    const wanted: ZipEntry[] = [];
    for (const hash of new Set(devices.flatMap(({ files }) => Object.values(files)))) {
      job.signal.throwIfAborted();
      if (!(await contents.isIntact(hash)))
        wanted.push(zip.entries.get(sources.get(hash) ?? '') as ZipEntry);
    }
    const bytes = wanted.reduce((sum, { size }) => sum + size, 0);
    if (wanted.length > 0) await expectRoom(upload.path, bytes);
    job.expect(bytes);
    const unpackRest = async (): Promise<void> => {
      for (let entry = wanted.pop(); entry; entry = wanted.pop()) {
        await add(entry.read(), ({ length }) => {
          job.signal.throwIfAborted();
          job.advance(length);
        });
      }
    };
    const ends = await Promise.allSettled(Array.from({ length: FILES_AT_ONCE }, unpackRest));
    for (const end of ends) if (end.status === 'rejected') throw end.reason;
  }
}
