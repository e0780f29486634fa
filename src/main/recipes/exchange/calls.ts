import { Environment } from '../../core/environment.ts';
import type { StationBuilder } from '../../core/extension.ts';
import { type FileTransfers, Transfers } from '../../core/files/transfers.ts';
import { type Job, Jobs } from '../../core/jobs.ts';
import { all, token } from '../../core/services/token.ts';
import { Catalog } from '../catalog.ts';
import { Contents } from '../file-contents.ts';
import { KnownKeeper } from '../known-images.ts';
import { type Bundle, readBundle, type Upload } from './bundle.ts';
import { planExport, writeExport } from './export.ts';
import { importNeeds, RecipeImports } from './imports.ts';
import { HardwareCheck, previewImport } from './preview.ts';

export const Imports = token<RecipeImports>('RecipeImports');

/** An upload is checked once, for its preview and its import, and forgotten when it ends. */
const checked = new WeakMap<Upload, Bundle>();

export async function bundleIn(
  transfers: FileTransfers,
  id: string,
  job: Job,
): Promise<{ upload: Upload; bundle: Bundle }> {
  const upload = transfers.get(id);
  const bundle = checked.get(upload) ?? (await readBundle(upload, job));
  checked.set(upload, bundle);
  return { upload, bundle };
}

export function addExchangeCalls(station: StationBuilder): void {
  station.service(Imports, { needs: importNeeds, create: (parts) => new RecipeImports(parts) });
  const needs = { catalog: Catalog, transfers: Transfers, jobs: Jobs, imports: Imports };

  station.implement('recipes.export', {
    needs: { ...needs, contents: Contents, environment: Environment, keepers: all(KnownKeeper) },
    handle: (call) =>
      call.jobs.run(call, async (job) => {
        const { catalog, transfers, contents, environment, input, audit } = call;
        const plan = planExport(catalog, input, call.keepers[0]);
        audit({
          target: [...plan.recipes.values()]
            .map(({ title }) => title)
            .join(', ')
            .slice(0, 1000),
        });
        const [first] = plan.recipes.keys();
        const name = `${plan.recipes.size > 1 ? `${plan.recipes.size} recipes` : first}.${input.format}`;
        const download = await transfers.offer(name, (file) =>
          writeExport(file, plan, { contents, job, version: environment.version }),
        );
        return {
          download,
          notices: plan.notices.map(({ text }) => text),
          noticePhrases: plan.notices,
        };
      }),
  });
  station.implement('imports.preview', {
    needs: { ...needs, checks: all(HardwareCheck) },
    handle: (call) =>
      call.jobs.run(call, async (job) => {
        const { upload, bundle } = await bundleIn(call.transfers, call.input.upload, job);
        return { file: upload.name, ...(await previewImport(call.catalog, bundle, call.checks)) };
      }),
  });
  station.implement('imports.apply', {
    needs,
    handle: (call) =>
      call.jobs.run(call, async (job) => {
        const { imports, transfers, input, caller, audit } = call;
        audit({ target: transfers.get(input.upload).name });
        const source = await bundleIn(transfers, input.upload, job);
        const { changes, ...result } = await imports.apply(source, input, {
          job,
          author: caller.user,
        });
        audit({ changes });
        return result;
      }),
  });
  station.implement('imports.last', {
    needs,
    handle: ({ imports, input }) => imports.last(input.evenIfBarred),
    watch: ({ catalog }, changed) => catalog.changed.on(changed),
  });
  station.implement('imports.undo', {
    needs,
    handle: async ({ imports, input, caller, audit }) =>
      audit(await imports.undo(input.importId, caller.user)),
  });
}
