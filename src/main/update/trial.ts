import { execFile } from 'node:child_process';
import { constants } from 'node:fs';
import { cp, link, mkdir, readdir, rm } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { z } from 'zod';

/*
 * A trial starts a version on a copy of the data, where it may migrate and fail as it likes. An old
 * Sightline starts a new one this way, so the command's name and its report must never change.
 */
export const TRIAL_COMMAND = 'update-trial';

/** A sentence for each thing that is wrong, by a key that is the same in another trial. */
export const Problems = z.record(z.string(), z.string());
export type Problems = z.infer<typeof Problems>;
export const REPORT_MARK = 'Trial report: ';

const DEADLINE_MS = 180_000;
const NOT_COPIED =
  /^(updates|backups|logs|window|transfers|restore|damaged|outbox\.db.*|station\.(lock|control)|results-damaged.*|results[\\/](?!results\.db).*)$/;
/** They are never written again, so the copy can share them. */
const SHARED = ['files', 'collections', 'known'];

export interface Trial {
  dataFolder: string;
  configPaths: readonly string[];
  /** Of the Sightline to start. */
  packageFolder: string;
  /** Changes the copy before the start. */
  prepare?(copy: string): Promise<void>;
  /** Looks at the copy after the run. */
  review?(copy: string): Promise<Problems>;
}

async function copyData(dataFolder: string, copy: string): Promise<void> {
  await mkdir(copy, { recursive: true, mode: 0o700 });
  for (const name of (await readdir(dataFolder)).filter((entry) => !NOT_COPIED.test(entry))) {
    const filter = async (from: string, to: string): Promise<boolean> => {
      if (NOT_COPIED.test(relative(dataFolder, from))) return false;
      return (
        !SHARED.includes(name) ||
        link(from, to).then(
          () => false,
          () => true,
        )
      );
    };
    await cp(join(dataFolder, name), join(copy, name), {
      recursive: true,
      dereference: true,
      mode: constants.COPYFILE_FICLONE,
      filter,
    });
  }
}

function start({ packageFolder, configPaths }: Trial, copy: string): Promise<Problems> {
  const command = [
    join(packageFolder, 'bin/sightline.js'),
    TRIAL_COMMAND,
    '--data',
    copy,
    ...configPaths.flatMap((path) => ['--config', path]),
  ];
  const options = {
    timeout: DEADLINE_MS,
    killSignal: 'SIGKILL',
    env: { ...process.env, SIGHTLINE_THIS_VERSION: '1' },
  } as const;
  return new Promise((resolve) => {
    execFile(process.execPath, command, options, (error, stdout, stderr) => {
      const report = stdout.split('\n').findLast((line) => line.startsWith(REPORT_MARK));
      if (report && !error)
        return resolve(Problems.parse(JSON.parse(report.slice(REPORT_MARK.length))));
      const cause = error?.killed
        ? `It hung for ${DEADLINE_MS / 1000} s.`
        : stderr.trim().slice(-1000) || `It ended with ${error?.code ?? 'no report'}.`;
      resolve({ start: `The station does not run. ${cause}` });
    });
  });
}

/** The real data are only read. Whoever calls this holds their folder. */
async function runTrial(trial: Trial): Promise<Problems> {
  const copy = join(trial.dataFolder, 'updates', 'trials', String(process.pid));
  await rm(dirname(copy), { recursive: true, force: true, maxRetries: 3 });
  try {
    await copyData(trial.dataFolder, copy);
    await trial.prepare?.(copy);
    return { ...(await start(trial, copy)), ...(await trial.review?.(copy)) };
  } finally {
    await rm(dirname(copy), { recursive: true, force: true, maxRetries: 3 });
  }
}

/** What is wrong in a trial and was not wrong before it. A station that does not run is never excused, nor is the `subject`, if it is an extension that does not load. */
export async function newProblems(trial: Trial, before: Trial, subject: string): Promise<string[]> {
  const found = Object.entries(await runTrial(trial));
  const isFatal =
    found.length === 0 ||
    found.some(([key]) => ['start', 'must', `notice extension ${subject}`].includes(key));
  const known = isFatal ? {} : await runTrial(before);
  return found.filter(([key]) => !(key in known)).map(([, sentence]) => sentence);
}
