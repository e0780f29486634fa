import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import {
  constructEventFilter,
  makeBrowsePath,
  OPCUACertificateManager,
  OPCUAClient,
  Variant,
} from 'node-opcua';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../../../test/scratch.ts';
import { startLinked } from '../../../line/line.fixture.ts';
import { METHODS } from './bridge.ts';
import opcua from './index.ts';
import { matches } from './results.ts';

const MACHINE = 'VisionStateMachine';
const AUTOMATIC = `${MACHINE}/AutomaticModeStateMachine`;

async function startServer(settings) {
  const cell = await startLinked(opcua, { opcua: { socket: '127.0.0.1:0', ...settings } });
  await expect.poll(async () => (await cell.link()).address, { timeout: 60_000 }).toMatch(/^opc/);
  const certificates = new OPCUACertificateManager({
    rootFolder: scratchFolder(),
    automaticallyAcceptUnknownCertificate: true,
  });
  onTestFinished(() => certificates.dispose());
  cell.connectClient = async (
    security = { securityMode: 'SignAndEncrypt', securityPolicy: 'Basic256Sha256' },
  ) => {
    const client = OPCUAClient.create({
      ...security,
      clientCertificateManager: certificates,
      connectionStrategy: { maxRetry: 0 },
      endpointMustExist: false,
    });
    onTestFinished(() => client.disconnect());
    await client.connect((await cell.link()).address);
    return client;
  };
  return cell;
}

/** Works as a PLC would, from the nodeset alone. */
async function visionSystemIn(session) {
  const vision = (await session.readNamespaceArray()).indexOf(
    'http://opcfoundation.org/UA/MachineVision',
  );
  const find = async (path, rest = '') => {
    const steps = path
      .split('/')
      .map((name) => `/${vision}:${name}`)
      .join('');
    return (await session.translateBrowsePath(makeBrowsePath('ns=1;s=VisionSystem', steps + rest)))
      .targets[0].targetId;
  };
  return {
    vision,
    state: async (path = AUTOMATIC) =>
      (await session.read({ nodeId: await find(path, '/CurrentState'), attributeId: 13 })).value
        .value?.text,
    async call(name, given = {}) {
      const [owner] = Object.entries(METHODS).find(([, names]) => names.includes(name));
      const path = owner.startsWith('Automatic') ? AUTOMATIC : owner;
      const methodId = await find(`${path}/${name}`);
      const declared = await session.getArgumentDefinition(methodId);
      const inputArguments = [];
      for (const { name: key, dataType, valueRank } of declared.inputArguments) {
        if (valueRank > 0)
          inputArguments.push({ dataType: 'Variant', arrayType: 'Array', value: given[key] ?? [] });
        else if (/Id(In)?$/.test(key))
          inputArguments.push({
            dataType: 'ExtensionObject',
            value: await session.constructExtensionObject(dataType, { id: given[key] ?? '' }),
          });
        else
          inputArguments.push({
            dataType: { 7: 'UInt32', 12: 'String' }[dataType.value] ?? 'Int32',
            value: given[key] ?? (dataType.value === 12 ? '' : 0),
          });
      }
      const { statusCode, outputArguments } = await session.call({
        objectId: await find(path),
        methodId,
        inputArguments,
      });
      return statusCode.isGood()
        ? Object.fromEntries(
            declared.outputArguments.map(({ name: key }, at) => [key, outputArguments[at].value]),
          )
        : statusCode.name;
    },
  };
}

test('a client prepares a recipe, runs jobs, hears their events and fetches their results', {
  timeout: 120_000,
}, async () => {
  const cell = await startServer();
  const session = await (await cell.connectClient()).createSession();
  const { call, state, vision } = await visionSystemIn(session);
  const subscription = await session.createSubscription2({
    requestedPublishingInterval: 50,
    publishingEnabled: true,
  });
  const filter = constructEventFilter([
    'Message',
    'ToState',
    ...['InternalId', 'ResultState', 'PartId', 'ResultContent'].map((name) => `${vision}:${name}`),
  ]);
  const item = await subscription.monitor(
    { nodeId: 'i=2253', attributeId: 12 },
    { filter, queueSize: 100 },
    'Neither',
  );
  const events = [];
  item.on('changed', (fields) => events.push(fields.map(({ value }) => value)));
  const transitions = () => events.filter(([, to]) => to).map(([message]) => message.text);
  const becomes = (wanted, path) => expect.poll(() => state(path)).toBe(wanted);

  expect([await state(MACHINE), await state(), (await cell.link()).state]).toEqual([
    'Operational',
    'Ready',
    'up',
  ]);
  const ids = async (given) =>
    (await call('GetRecipeListFiltered', given)).RecipeList.map(({ id }) => id);
  expect([await ids({ IsPrepared: 1 }), await ids({ IsPrepared: 2, ExternalId: '?ar*' })]).toEqual([
    ['part'],
    ['part', 'dark'],
  ]);
  expect(await call('PrepareRecipe', { ExternalId: 'none' })).toMatchObject({
    Error: -101,
    IsCompleted: false,
  });
  expect(await call('PrepareRecipe', { ExternalId: 'dark' })).toMatchObject({
    Error: 0,
    IsCompleted: true,
    InternalIdOut: { id: 'dark' },
  });
  const { JobId } = await call('StartSingleJob', {
    PartId: 'A-17',
    MeasId: 'm',
    Parameters: [new Variant({ dataType: 'String', value: 'L7' })],
  });
  await expect
    .poll(() => events.find((event) => event[3]))
    .toMatchObject([
      {},
      null,
      null,
      1,
      { id: 'A-17' },
      [
        { value: false },
        { value: 'Lamp mean 150, limit 99' },
        {},
        {},
        { value: expect.stringContaining('"texts":[],"sentText":"L7"') },
      ],
    ]);
  expect(events.find((event) => event[2])[2].id).toBe('dark');
  expect((await call('GetResultById', { ResultId: '1' })).Result).toMatchObject({
    resultState: 1,
    jobId: { id: JobId.id },
    internalRecipeId: { id: 'dark' },
  });
  expect(await call('GetResultComponentsById', { ResultId: '1' })).toMatchObject({
    MeasId: { id: 'm' },
    ResultState: 1,
    Error: 0,
  });
  expect(await call('GetResultById', { ResultId: '99' })).toMatchObject({
    Error: -101,
    Result: { resultState: 0 },
  });

  cell.grey = null;
  await call('StartSingleJob', { PartId: '18' });
  expect(await call('StartSingleJob')).toMatchObject({ Error: -100 });
  const aborting = call('Abort');
  await expect.poll(async () => (await cell.audit())[0].target).toBe('Abort');
  cell.camera.shoot(50);
  await aborting;
  expect((await call('GetResultListFiltered', { ResultState: 3 })).ResultList).toMatchObject([
    { partId: { id: '18' }, resultContent: [{ value: false }, {}, {}, {}, {}] },
  ]);

  const continuous = await call('StartContinuous');
  await cell.inspect(10, 20, 30);
  await call('Stop');
  cell.camera.shoot(40);
  expect(
    await call('GetResultListFiltered', { JobId: continuous.JobId.id, MaxResults: 2 }),
  ).toMatchObject({ ResultCount: 2, IsComplete: false });
  await call('UnprepareRecipe', { InternalIdIn: 'dark' });
  await call('Halt');
  expect([await state(MACHINE), await call('StartSingleJob')]).toMatchObject([
    'Halted',
    { Error: -100 },
  ]);
  await call('Reset');
  await becomes('Ready');
  await expect
    .poll(transitions)
    .toEqual([
      ...[
        'ReadyToSingleExecution',
        'SingleExecutionToReadyAuto',
        'ReadyToSingleExecution',
        'SingleExecutionToReadyAbort',
      ],
      ...[
        'ReadyToContinuousExecution',
        'ContinuousExecutionToReadyStop',
        'ReadyToInitializedRecipe',
        'OperationalToHalted',
      ],
      ...['HaltedToPreoperational', 'PreoperationalToInitializedAuto', 'InitializedToReadyAuto'],
    ]);
  expect([cell.results.length, (await cell.link()).counters]).toEqual([5, {}]);

  cell.camera.connecting = () => Promise.reject(new Error('Unplugged.'));
  cell.camera.hosts.at(-1).lost(new Error('Unplugged.'));
  await becomes('Error', MACHINE);
  await call('Halt');
  await session.close();
  await expect.poll(cell.alarms).toContain('link-down unacknowledged');
  expect(await cell.call('inspection.state')).toMatchObject({ external: false });
});

test("a client needs encryption, a trusted certificate and an account, and has that account's role", {
  timeout: 120_000,
}, async () => {
  const cell = await startServer({ allow_unencrypted: false, accept_unknown_clients: false });
  const password = 'long enough';
  await cell.call('accounts.create', { name: 'chief', role: 'technician', password });
  await cell.call('session.signIn', { name: 'chief', password });
  await cell.call('accounts.create', { name: 'plc', role: 'viewer', password });
  await expect(
    cell
      .connectClient({})
      .then((client) => client.createSession({ type: 1, userName: 'plc', password })),
  ).rejects.toThrow();
  await expect(cell.connectClient()).rejects.toThrow();
  const folder = join(cell.dataFolder, 'opcua');
  const [waiting] = readdirSync(join(folder, 'rejected'));
  renameSync(join(folder, 'rejected', waiting), join(folder, 'trusted/certs', waiting));

  const client = await cell.connectClient();
  await expect(client.createSession()).rejects.toThrow('BadUserAccessDenied');
  await expect(
    client.createSession({ type: 1, userName: 'plc', password: 'wrong one' }),
  ).rejects.toThrow('BadUserAccessDenied');
  const session = await client.createSession({ type: 1, userName: 'plc', password });
  const { call } = await visionSystemIn(session);
  expect([await call('StartSingleJob'), (await call('GetRecipeListFiltered')).Error]).toEqual([
    'BadUserAccessDenied',
    0,
  ]);
  expect((await cell.audit())[0]).toMatchObject({ user: 'plc', via: 'opcua', outcome: 'refused' });
  await cell.call('accounts.update', { name: 'plc', role: 'operator' });
  expect(await call('StartSingleJob', { PartId: '7' })).toMatchObject({ Error: 0 });
  await expect.poll(() => cell.results).toMatchObject([{ partId: 7, pass: true }]);
  await cell.call('accounts.remove', { name: 'plc' });
  await expect
    .poll(
      async () => {
        session.read({ nodeId: 'i=2258', attributeId: 13 }).catch(() => {});
        return (await cell.link()).state;
      },
      { interval: 200 },
    )
    .toBe('down');
});

test('a filter matches as the regular expression of its wildcards does', () => {
  const text = (...signs) => fc.string({ unit: fc.constantFrom(...signs), maxLength: 6 });
  fc.assert(
    fc.property(text('a', 'b', '*', '?'), text('a', 'b'), (pattern, given) => {
      expect(matches(pattern, given)).toBe(
        new RegExp(`^${(pattern || '*').replaceAll('?', '.').replaceAll('*', '.*')}$`).test(given),
      );
    }),
    { numRuns: 1000 },
  );
});
