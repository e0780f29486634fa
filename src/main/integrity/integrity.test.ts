// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the fixtures are code
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packageFolder } from '../../../bin/pinned-node.js';
import { writeFramework } from '../../../scripts/framework.js';
import { writeFiles } from '../../../test/files.ts';
import { scratchFolder } from '../../../test/scratch.ts';
import { checkInstallation } from './checks/files.ts';
import { compatibilityOf } from './compatibility.ts';
import { judge } from './findings.ts';
import { readFramework } from './framework.ts';
import { initProject } from './init.ts';
import { planRepairs } from './repair.ts';
import { formats } from './report.ts';
import { examine } from './validate.ts';

/** An extension with this code before, and within, its registration. */
function project({ top = '', inside = '', ...files }) {
  return writeFiles(scratchFolder(), {
    'extension.json': { name: 'acme', version: '1.0.0', sdk: '>=0.1.0 <1.0.0' },
    'index.ts': `import { defineExtension, z, StationError, cameraType, type CameraConnection } from 'sightline/sdk';\n${top}\nexport default defineExtension('acme', (station) => { ${inside} });\n`,
    ...files,
  });
}

const examined = async (root) => examine(root, await readFramework(packageFolder, root));
const findingsIn = async (root) => (await examined(root)).findings;

test.for([
  ['core-modification', { 'out/main/sdk.cjs': '' }, { 'out/main/own.cjs': '' }],
  [
    'core-modification',
    { 'tsconfig.json': { compilerOptions: { paths: { 'sightline/sdk': ['./mine.ts'] } } } },
    { 'tsconfig.json': { compilerOptions: { paths: { 'sightline-extras': ['./mine.ts'] } } } },
  ],
  [
    'missing-interface',
    { inside: "station.device({ type: 'a', params: z.object({}) });" },
    { inside: "station.device({ type: 'a', ...rest });" },
  ],
  [
    'missing-interface',
    { top: 'class A implements CameraConnection { read() {} }' },
    { top: 'class A implements CameraConnection { read() {} startStream = () => {} }' },
  ],
  [
    'missing-interface',
    { top: "cameraType({ type: 'a', params, connect });" },
    { top: "cameraType({ type: 'a', params, identify, connect });" },
  ],
  [
    'missing-interface',
    { 'index.ts': 'export const a = 1;' },
    { 'index.ts': "export { default } from './main.ts';" },
  ],
  ['missing-interface', { 'extension.json': { name: 'acme' } }, {}],
  [
    'sdk-bypass',
    { top: "import { Store } from 'sightline/src/main/core/store/store.ts';" },
    { top: "import { Store } from 'sightline/unstable'; // import 'sightline/src/a.ts'" },
  ],
  [
    'sdk-bypass',
    { top: 'await import(`../node_modules/sightline/out/main/cli.cjs`);' },
    { top: "const hint = \"require('sightline/src/a')\"; import 'sightline-extras/src/a.js';" },
  ],
  [
    'configuration-bypass',
    { top: "fetch('http://10.0.0.7/shot.jpg');" },
    {
      top: "z.string().default('http://10.0.0.7/shot.jpg'); throw new Error('Use http://10.0.0.7 or so');",
    },
  ],
  [
    'configuration-bypass',
    { top: 'open(`C:\\\\images\\\\${name}`);' },
    {
      inside:
        "station.route({ ...rest, method: 'GET', path: '/data/list' }); fetch(`http://${host}/a`);",
    },
  ],
  [
    'configuration-bypass',
    { top: 'connect(process.env.HOST);' },
    {
      top: '// integrity-allow configuration-bypass: the driver reads it too\nconnect(process.env.HOST);',
    },
  ],
  [
    'safety-bypass',
    { top: "// integrity-allow safety-bypass: please\n(0, globalThis['eval'])(text);" },
    { top: "/* eval(text) */ log('eval(text)'); model.eval(text);" },
  ],
  [
    'safety-bypass',
    { top: "import { exec as run } from 'child_process'; run(text);" },
    { top: "import { execFile as exec } from 'node:child_process'; exec(text); /a/.exec(text);" },
  ],
  [
    'safety-bypass',
    { top: 'get({ rejectUnauthorized: false });' },
    { top: 'get({ rejectUnauthorized: true }); function f(process) { process.exit(); }' },
  ],
  [
    'extension-point',
    { top: 'StationError.prototype.toBody = () => null;' },
    { top: 'class Own {} Own.prototype.toBody = () => null; Object.assign({}, StationError);' },
  ],
  [
    'extension-point',
    { inside: 'station.patchStore();' },
    { inside: 'station.contribute(A, {}); other.patchStore();' },
  ],
  [
    'deprecated-use',
    { top: 'z.nativeEnum(Colours);' },
    { top: 'z.enum(Colours); other.nativeEnum(Colours); Buffer.from([]);' },
  ],
])('%s is found in %j, and not in its near miss', async ([category, hit, miss]) => {
  expect((await findingsIn(project(hit))).map((finding) => finding.category)).toEqual([category]);
  expect(await findingsIn(project(miss))).toEqual([]);
});

test('a finding has its place, and a file that cannot be parsed is no clean file', async () => {
  const root = project({ top: '\n\nnew Function(text);', 'broken.js': '\nconst = 1;' });
  expect(await findingsIn(root)).toMatchObject([
    { severity: 'critical', file: join(root, 'broken.js'), line: 2 },
    {
      severity: 'critical',
      file: join(root, 'index.ts'),
      line: 4,
      excerpt: 'new Function(text);',
      breaksUpdates: false,
      suggestedFix: 'Write the function out.',
    },
  ]);
});

test('the built-in extensions, the examples and the template have no finding', async () => {
  for (const folder of ['src/main/extensions', 'examples', 'resources/extension-template'])
    expect(await findingsIn(join(packageFolder, folder))).toEqual([]);
});

test("a changed, a missing and an added file of Sightline's own are found", async () => {
  const root = writeFiles(scratchFolder(), {
    'package.json': { version: '1.0.0' },
    'bin/a.js': '',
    'out/main/b.cjs': '',
    'out/preload/c.cjs': '',
    'out/renderer/d.js': '',
  });
  cpSync(join(packageFolder, 'resources/framework.json'), join(root, 'resources/framework.json'));
  writeFramework(root);
  const framework = await readFramework(root);
  expect(await checkInstallation(framework)).toEqual([]);
  writeFiles(root, { 'out/main/b.cjs': ' ', 'out/main/e.cjs': '', 'notes.txt': '' });
  expect(
    await checkInstallation({
      ...framework,
      protected: { ...framework.protected, 'bin/gone.js': '0' },
    }),
  ).toMatchObject([
    { category: 'core-modification', message: 'This protected file has been changed.' },
    { message: 'This protected file is missing.' },
    { category: 'extension-point', file: join(root, 'out/main/e.cjs') },
  ]);
});

test('the score and the verdict follow the penalties and the thresholds', async () => {
  const { thresholds } = await readFramework(packageFolder);
  const count = fc.oneof(fc.constant(0), fc.nat(12));
  fc.assert(
    fc.property(
      fc.record({ critical: count, high: count, medium: count, low: count }),
      fc.boolean(),
      (counts, strict) => {
        const findings = Object.entries(counts).flatMap(([severity, times]) =>
          Array(times).fill({
            severity,
            category: 'sdk-bypass',
            file: '<a>',
            line: 1,
            message: '"&',
            suggestedFix: '',
          }),
        );
        const verdict = judge(findings, thresholds, strict);
        const score = Math.max(
          0,
          (100 - 10 * counts.critical - 5 * counts.high - 2 * counts.medium - 0.5 * counts.low) /
            100,
        );
        const fails =
          counts.critical > 0 ||
          score < 0.8 ||
          counts.high > 3 ||
          counts.medium > 10 ||
          (strict && findings.length > 0);
        expect([verdict.score, verdict.passed]).toEqual([score, !fails]);
        const xml = formats.junit(verdict).join('');
        expect([xml.includes('<failure'), /<a>|"&"/.test(xml)]).toEqual([fails, false]);
      },
    ),
    { numRuns: 500 },
  );
});

test('repair makes the safe fixes, keeps the mark and the line ends, and leaves the rest', async () => {
  const lines = (...all) => `\ufeff${all.join('\r\n')}`;
  const before = lines(
    '// Größe',
    "import util from 'node:util';",
    "const cameraUrl = 'http://10.0.0.7', b = new Buffer('/etc/x'), c = new Buffer(8);",
    'util.isArray(new Buffer(given)); eval(given);',
  );
  const root = project({
    'lib.ts': before,
    'a.worker.ts': "export const a = '/etc/a';",
    'old.ts': Buffer.from("export const ä = '/etc/a';", 'latin1'),
  });
  expect(
    (await planRepairs(await findingsIn(root), ['deprecated-use'])).repairs[0].after,
  ).not.toContain('setting');
  const { repairs, left } = await planRepairs(await findingsIn(root), [
    'deprecated-use',
    'configuration-bypass',
  ]);
  expect([readFileSync(join(root, 'lib.ts'), 'utf8'), left.length]).toEqual([before, 4]);
  for (const { save } of repairs) await save();
  expect(readFileSync(join(root, 'lib.ts'), 'utf8')).toBe(
    lines(
      '// Größe',
      "import { setting } from 'sightline/sdk';",
      "import util from 'node:util';",
      "const cameraUrl = setting('acme.lib_camera_url', 'http://10.0.0.7'), b = Buffer.from(setting('acme.lib_path', '/etc/x')), c = Buffer.alloc(8);",
      'Array.isArray(new Buffer(given)); eval(given);',
    ),
  );
  expect(await findingsIn(root)).toHaveLength(4);
});

test("a project's manifest adds rules and protected files, and compatibility goes by the release", async () => {
  const root = project({
    top: "import { Store } from 'sightline/unstable'; legacy();",
    'vendor/driver.txt': 'a',
  });
  expect(
    await initProject(root, await readFramework(packageFolder), {
      protect: ['vendor'],
      continuous: true,
    }),
  ).toContain('Wrote .github/workflows/sightline-integrity.yml.');
  const manifest = JSON.parse(readFileSync(join(root, 'sightline.integrity.json'), 'utf8'));
  writeFiles(root, {
    'sightline.integrity.json': {
      ...manifest,
      deprecated: [{ name: 'legacy', reason: '', alternative: 'Use modern.', removed_in: '0.5.0' }],
    },
  });
  const verdictFor = async (target) =>
    compatibilityOf(await examined(root), target, '0.1.0').map(({ verdict, notes }) => [
      verdict,
      notes.length,
    ]);
  expect(await Promise.all(['0.1.0', '0.4.0', '0.5.0', '1.0.0'].map(verdictFor))).toEqual([
    [['works', 0]],
    [['at-risk', 1]],
    [['breaks', 2]],
    [['breaks', 3]],
  ]);
  writeFiles(root, { 'vendor/driver.txt': 'b' });
  expect((await findingsIn(root))[0]).toMatchObject({
    category: 'core-modification',
    file: join(root, 'vendor/driver.txt'),
  });
});
