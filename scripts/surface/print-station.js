// Opens a station from a checkout's source, and prints what it offers as a JSON list of lines.
// It starts no device and no link. It needs Node 24, so surface.js runs it in a process of its own.
import { subscribe } from 'node:diagnostics_channel';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import '../module-path.js';
import { commandsOf } from './commands.js';
import { fieldsOf } from './fields.js';

const load = (path) => import(pathToFileURL(join(process.argv[2], 'src/main', path)).href);
const { builtIn, startStation } = await load('library.ts');
const { z } = await load('sdk.ts');
const { Dispatcher } = await load('unstable.ts');
const { OptionsDefinitions } = await load('core/options/registration.ts');
const { buildProgram } = await load('cli/program.ts');

const schemaOf = (schema, io) => z.toJSONSchema(schema, { io, unrepresentable: 'any' });

/** Filled as the web server adds its routes, raw ones and sockets too. */
const routes = [];
subscribe('fastify.initialization', ({ fastify }) =>
  fastify.addHook('onRoute', ({ method, url, websocket }) => {
    const methods = [method].flat().filter((name) => name !== 'HEAD');
    routes.push(...methods.map((name) => `route ${websocket ? 'SOCKET' : name} ${url}`));
  }),
);

async function callsOf({ services }) {
  return (await services.get(Dispatcher))
    .list()
    .flatMap(({ name, call }) => [
      `call ${name} at ${call.http}`,
      ...fieldsOf(schemaOf(call.input, 'input'), `call ${name} input`),
      ...fieldsOf(schemaOf(call.output, 'output'), `call ${name} output`),
    ]);
}

async function settingsOf({ services }) {
  return (await services.getAll(OptionsDefinitions)).flatMap(({ section, schema }) =>
    fieldsOf(schemaOf(schema, 'input'), 'setting', section),
  );
}

async function devicesOf({ call }) {
  const devices = (await call('devices.types', {})).flatMap(({ type, schema }) => [
    `device ${type}`,
    ...fieldsOf(schema, `device ${type} param`),
  ]);
  const tools = (await call('inspection.tools', {})).flatMap(({ type, schema }) =>
    fieldsOf(schema, `tool ${type} param`),
  );
  return [...devices, ...tools];
}

/** An old name counts too, as long as `builtIn` takes it. */
function builtInNames(formerNames) {
  const isTaken = (name) => {
    try {
      return builtIn(name).length > 0;
    } catch {
      return false;
    }
  };
  const names = [...builtIn().map(({ name }) => name), ...formerNames.filter(isTaken)];
  return names.map((name) => `builtIn ${name}`);
}

const dataFolder = mkdtempSync(join(tmpdir(), 'sightline-surface-'));
try {
  // The first recipe becomes the active one, and this one has no device.
  const recipes = [{ title: 'Empty', number: 999 }];
  const plan = { dataFolder, recipes, settings: { web: { port: 0 } } };
  const station = await startStation({ ...plan, extensions: builtIn() });
  try {
    const offered = await Promise.all(
      [callsOf, settingsOf, devicesOf].map((list) => list(station)),
    );
    const names = builtInNames(process.argv.slice(3));
    console.log(JSON.stringify([offered, routes, names, commandsOf(buildProgram())].flat(2)));
  } finally {
    await station.stop();
  }
} finally {
  rmSync(dataFolder, { recursive: true, force: true });
}
