// The extension in ../gate at work: its camera, its listener, its link and its hold on the triggers.
import { plate } from '../plates.js';
import { until } from '../product.js';
import { copyData, keyed, steady } from './records.js';

async function throughLink(station, look, partId) {
  await station.ask('PUT /api/gate/scene', plate(look));
  return station.ask('POST /api/gate/parts', { partId });
}

async function asMessages(station) {
  const change = (id, number) => station.ask('POST /api/gate/recipe', { id, number });
  const record = { unknown: await change('none', 99), changed: await change('plate', 1) };
  const looks = ['shifted', 'wide', 'stained', 'absent', 'damaged', 'good'];
  for (const [at, look] of looks.entries()) record[look] = await throughLink(station, look, at + 1);
  await station.ask('PUT /api/v1/inspection/paused', { paused: true });
  record.paused = await throughLink(station, 'good', 9);
  await station.ask('PUT /api/v1/inspection/paused', { paused: false });
  return record;
}

async function asBits(station) {
  const write = (control) => station.ask('PUT /api/gate/bits', { control });
  const when = (what, holds) =>
    until(what, async () => {
      const bits = await station.ask('GET /api/gate/bits');
      return holds(bits) && bits;
    });
  await station.ask('PUT /api/gate/scene', plate('narrow'));
  await write({ enable: true, clearError: true });
  await when('trigger ready', ({ status }) => status.triggerReady);
  await write({ clearError: false, trigger: true, partId: 77 });
  const shown = await when('result valid', ({ status }) => status.resultValid);
  const inspections = await station.ask('GET /api/gate/inspections');
  await write({ trigger: false, resultAck: true });
  await write({ resultAck: false });
  const acknowledged = await when('trigger ready', ({ status }) => status.triggerReady);
  await write({ enable: false });
  return { shown, inspections, acknowledged };
}

async function byInspections(station) {
  const heard = () => station.ask('GET /api/gate/heard');
  await station.activate('pair');
  await station.ask('PUT /api/gate/scene', plate('dim'));
  const triggered = await station.ask('POST /api/gate/inspections', { partId: 5 });

  await station.ask('PUT /api/gate/inspections', { taken: true });
  const whileTaken = (await station.send('POST /api/v1/inspection/trigger', {})).status;

  await station.ask('PUT /api/gate/inspections', { free: true });
  const before = (await heard()).length;
  await station.ask('POST /api/gate/barrier');
  await until('a free-running part', async () => (await heard()).length >= before + 2);
  return { triggered, whileTaken };
}

export async function gate(visit) {
  await copyData(visit, 'gate');
  await using station = await visit.product.serve();
  await station.signIn();
  await station.devicesRun();
  const record = {
    messages: await asMessages(station),
    bits: await asBits(station),
    inspections: await byInspections(station),
    link: keyed(await station.ask('GET /api/v1/links'), 'name').gate,
  };
  // The inspections of one part finish in any order.
  const heard = await station.ask('GET /api/gate/heard');
  const lastOldId = Math.max(...visit.facts.parts.flat());
  return {
    ...steady({ ...record, heard: Object.groupBy(heard, ({ inspection }) => inspection) }),
    newIds: new Set(heard.map(({ id }) => id).filter((id) => id > lastOldId)).size,
  };
}
