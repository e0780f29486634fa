// Compares the stable surface with the reports in api/, and checks that nothing released is gone.
// `npm run api -- --write` updates the reports. It never touches the lists of what was released.
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { packageFolder } from '../bin/pinned-node.js';
import { describeLosses, releasedLines } from './surface/released.js';
import { surfaceOf } from './surface/surface.js';

const write = process.argv.includes('--write');
let allSame = true;
for (const name of ['sdk', 'sdk-worker', 'library', 'testing']) {
  const entry = join(packageFolder, 'out/types/main', `${name}.d.ts`);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(packageFolder, 'package.json'),
    configObject: {
      projectFolder: packageFolder,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            target: 'esnext',
            module: 'preserve',
            allowImportingTsExtensions: true,
            noEmit: true,
            skipLibCheck: true,
            types: ['node'],
          },
          files: [entry],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportVariants: ['public'],
        reportFolder: 'api',
        reportTempFolder: join(packageFolder, 'node_modules/.cache/api'),
        includeForgottenExports: !['library', 'testing'].includes(name),
      },
      messages: {
        extractorMessageReporting: { default: { logLevel: 'none', addToApiReportFile: false } },
        tsdocMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
  const { apiReportChanged, errorCount } = Extractor.invoke(config, {
    localBuild: write,
    printApiReportDiff: !write,
    messageCallback(message) {
      message.handled = message.logLevel !== 'error' && !/api-report/.test(message.messageId);
    },
  });
  allSame &&= errorCount === 0 && (write || !apiReportChanged);
}
if (!allSame)
  console.error(
    'The stable surface has changed. Take back what would break an extension, then run: npm run api -- --write',
  );
const losses = describeLosses(await surfaceOf(packageFolder, releasedLines()));
if (losses) console.error(losses);
process.exit(allSame && !losses ? 0 : 1);
