import { expect, test } from 'vitest';
import { changeToCamera, planPlay, playersIn } from './replay.ts';

const top = { id: 'top', type: 'genicam', params: {} };
const side = { id: 'side', type: 'genicam', params: {} };
const player = { id: 'player', type: 'file-camera', params: { collection: 'Good' } };
const check = (camera) => ({ id: `on ${camera}`, type: 'inspection', params: { camera } });
const draft = (...devices) => ({
  devices,
  cameras: devices.filter(({ type }) => type !== 'inspection'),
});

test('Play on a live camera moves its inspections, and no others, to a new player', () => {
  const live = draft(top, side, check(''), check('top'), check('side'));
  expect(planPlay(top, live)).toEqual({
    player: undefined,
    inspections: [check(''), check('top')],
  });
  expect(playersIn(live)).toEqual([]);
});

test('a second Play uses the player that stands in for the camera', () => {
  const replaying = draft(top, check('player'), player);
  expect(playersIn(replaying)).toEqual([player]);
  expect(planPlay(top, replaying)).toEqual({ player, inspections: [check('player')] });
});

test('the way back leaves no trace in the draft', () => {
  const cameras = [top, side, player];
  expect(changeToCamera(top, { params: {} }, cameras).value).toBeUndefined();
  expect(changeToCamera(top, check('top'), cameras).value).toBe('top');
  expect(changeToCamera(side, check(''), cameras).value).toBe('side');
});
