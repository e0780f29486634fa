import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { StationError } from '../../../shared/errors.ts';
import { findInstallation } from '../../core/installation.ts';
import { extensionsFolder } from '../../core/installed/places.ts';
import { type Category, type Finding, judge } from '../../integrity/findings.ts';
import { type Framework, PROJECT_MANIFEST, readFramework } from '../../integrity/framework.ts';
import { describeFinding, formats } from '../../integrity/report.ts';
import type { Examined } from '../../integrity/validate.ts';
import { stationOptions } from '../options.ts';
import { printable, printJson } from '../output.ts';

const REPAIRABLE: Category[] = ['deprecated-use', 'configuration-bypass'];

const print = (lines: string[]): void => console.log(lines.map(printable).join('\n'));

function fromHere(file: string): string {
  return relative('.', file).startsWith('..') ? file : relative('.', file).replaceAll('\\', '/');
}
const shown = (finding: Finding): Finding => ({ ...finding, file: fromHere(finding.file) });

/** Of `--path`; else of this folder if it is a project; else of the station's installed extensions. */
async function examined(command: Command): Promise<Examined & { framework: Framework }> {
  const { path } = command.opts<{ path?: string }>();
  const isProject = ['extension.json', PROJECT_MANIFEST].some((name) => existsSync(name));
  const root =
    path || isProject ? resolve(path ?? '.') : extensionsFolder(stationOptions(command).dataFolder);
  const framework = await readFramework(findInstallation().packageFolder, root);
  const { examine } = await import('../../integrity/validate.ts');
  return {
    framework,
    ...(path || existsSync(root)
      ? await examine(root, framework)
      : { findings: [], extensions: [] }),
  };
}

async function validate(
  options: { format: keyof typeof formats; strict?: boolean; detailed?: boolean; json?: boolean },
  command: Command,
): Promise<void> {
  const { framework, findings } = await examined(command);
  const { checkInstallation } = await import('../../integrity/checks/files.ts');
  const verdict = judge(
    [...(await checkInstallation(framework)), ...findings].map(shown),
    framework.thresholds,
    options.strict ?? false,
  );
  print(formats[options.json ? 'json' : options.format](verdict, options.detailed ?? false));
  if (!verdict.passed) process.exitCode = 1;
}

function categoriesIn(text: string, earlier: Category[] = []): Category[] {
  const named = text
    .split(',')
    .map((word) =>
      REPAIRABLE.find(
        (name) => word.length > 2 && name.startsWith(word.toLowerCase().replaceAll('_', '-')),
      ),
    );
  if (named.every((name) => name !== undefined)) return [...earlier, ...named];
  throw new InvalidArgumentError(`Only ${REPAIRABLE.join(' and ')} have safe fixes.`);
}

async function repair(
  { dryRun, categories = REPAIRABLE }: { dryRun?: boolean; categories?: Category[] },
  command: Command,
): Promise<void> {
  const [{ planRepairs }, { createPatch }] = await Promise.all([
    import('../../integrity/repair.ts'),
    import('diff'),
  ]);
  const { repairs, left } = await planRepairs((await examined(command)).findings, categories);
  for (const { file, before, after, save } of repairs) {
    print(
      createPatch(fromHere(file), before, after, undefined, undefined, { context: 2 })
        .split(/\r?\n/)
        .slice(2),
    );
    if (!dryRun) await save();
  }
  const count = repairs.reduce((sum, { fixed }) => sum + fixed.length, 0);
  print([
    `${dryRun ? 'Would fix' : 'Fixed'} ${count} of ${count + left.length} findings.${left.length > 0 ? ' Left to do by hand:' : ''}`,
    ...left.flatMap((finding) => describeFinding(shown(finding), false)),
  ]);
}

async function compatibility(
  { targetVersion, json }: { targetVersion?: string; json?: boolean },
  command: Command,
): Promise<void> {
  const [{ compatibilityOf }, { coerce }] = await Promise.all([
    import('../../integrity/compatibility.ts'),
    import('semver'),
  ]);
  const { version } = findInstallation();
  const target =
    coerce(targetVersion ?? version, { includePrerelease: true })?.version ??
    command.error('error: give a version such as 1.2.0');
  const found = await examined(command);
  const verdicts = compatibilityOf(found, target, version);
  if (json) printJson(verdicts);
  else if (verdicts.length === 0) print(['There is no extension to check.']);
  else {
    const words = { works: 'works with', 'at-risk': 'may break with', breaks: 'would break with' };
    print(
      verdicts.flatMap(({ name, version: own, verdict, notes }) => [
        `${name} ${own} ${words[verdict]} Sightline ${target}.`,
        ...notes.map(({ problem, advice }) => `    ${problem} ${advice}`),
      ]),
    );
  }
  const unreadable = found.findings.find(
    ({ file }) =>
      file.endsWith('extension.json') &&
      !found.extensions.some(({ folder }) => join(folder, 'extension.json') === file),
  );
  if (unreadable) throw new StationError('invalid_input', unreadable.message);
  if (verdicts.some(({ verdict }) => verdict === 'breaks')) process.exitCode = 1;
}

export function addIntegrityCommands(program: Command): void {
  const integrity = program
    .command('integrity')
    .description('check that extensions, and Sightline itself, will outlast an update');
  const add = (name: string, description: string): Command =>
    integrity
      .command(name)
      .description(description)
      .option(
        '--path <dir>',
        "the code (default: this folder if it is a project, else the station's extensions)",
      );
  add('validate', 'find what breaks the rules of the framework manifest')
    .addOption(
      new Option('--format <format>', 'how to print it')
        .choices(Object.keys(formats))
        .default('human'),
    )
    .option('--json', 'the same as --format json')
    .option('--strict', 'fail on any finding')
    .option('--detailed', 'show the source lines, and the count of each category')
    .action(validate);
  add('repair', 'make the safe fixes, and list what is left')
    .option('--dry-run', 'only show the diff')
    .option('--categories <names...>', REPAIRABLE.join(', '), categoriesIn)
    .action(repair);
  add('compatibility', 'tell which extensions would break with a release')
    .option('--target-version <version>', 'the release (default: this one)')
    .option('--json', 'print JSON')
    .action(compatibility);
  add('init', `add a ${PROJECT_MANIFEST} to this folder, or to --path`)
    .option('--continuous', 'and a pre-commit hook and a CI workflow')
    .option('--protect <paths...>', 'files and folders that must not change')
    .option('--force', 'write the manifest anew')
    .action(async ({ path = '.', ...choices }) => {
      const { initProject } = await import('../../integrity/init.ts');
      print(
        await initProject(
          resolve(path),
          await readFramework(findInstallation().packageFolder),
          choices,
        ),
      );
    });
}
