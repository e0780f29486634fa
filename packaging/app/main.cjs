// All that the archive holds. Sightline itself lies beside it, where its plain Node can read it too.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');

const first = join(process.resourcesPath, 'sightline');
const pointer = join(first, 'versions/current');
const folder = existsSync(pointer) ? join(first, 'versions', readFileSync(pointer, 'utf8')) : first;
require(join(folder, 'out/main/index.cjs'));
