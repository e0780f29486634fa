import { create } from 'zustand';
import type { InputOf, OutputOf } from '../../../shared/contract/index.ts';
import { StationError } from '../../../shared/errors.ts';
import { callStation } from '../../connection/calls.ts';
import { latest, useWatch } from '../../connection/watch.ts';
import {
  afterTaking,
  continuedStep,
  type Direction,
  type History,
  NO_HISTORY,
  withoutStep,
  withStep,
} from './history.ts';

type UndoableCall =
  | 'draft.editDevice'
  | 'draft.renameDevice'
  | 'draft.putFile'
  | 'draft.copyFile'
  | 'draft.removeFile'
  | 'inspection.teach'
  | `examples.${'teach' | 'accept' | 'forget'}`
  | `calibration.${'calibrate' | 'adopt' | 'setRobot' | 'import' | 'copy'}`;

/** By user and device. They outlive the screen, and whoever signs in next has their own. */
const useHistories = create<Record<string, History>>(() => ({}));

const keyOf = (deviceId: string, session = latest('session.get', {})): string =>
  JSON.stringify([session?.user ?? null, deviceId]);

const historyAt = (key: string): History => useHistories.getState()[key] ?? NO_HISTORY;
const keep = (key: string, history: History): void => useHistories.setState({ [key]: history });

export function useHistory(deviceId: string): History {
  const key = keyOf(deviceId, useWatch('session.get', {}).value);
  return useHistories((histories) => histories[key] ?? NO_HISTORY);
}

/** A name that no other panel gives to a step. */
export const newStep = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

/**
 * Makes an edit that Undo can take back. It is a step of its own, unless the input names one or it
 * closely follows an edit of the same `field`. For a call that may change nothing, `hasChanged` tells
 * by its answer whether there is a step.
 */
export async function callUndoably<Name extends UndoableCall>(
  name: Name,
  input: InputOf<Name>,
  field?: string,
  hasChanged: (result: OutputOf<Name>) => boolean = () => true,
): Promise<OutputOf<Name>> {
  const key = keyOf(input.deviceId);
  const step = input.step ?? continuedStep(historyAt(key), field, performance.now()) ?? newStep();
  const result = await callStation(name, { ...input, step });
  if (!hasChanged(result)) return result;
  const last = field === undefined ? undefined : { field, time: performance.now() };
  keep(key, withStep(historyAt(key), step, last));
  return result;
}

/** A step that no longer fits the device is dropped, so that the ones before it can be reached. */
export async function takeStep(deviceId: string, direction: Direction): Promise<void> {
  const key = keyOf(deviceId);
  const step = historyAt(key)[direction].at(-1);
  if (step === undefined) return;
  try {
    await callStation(`draft.${direction}`, { deviceId, step });
    keep(key, afterTaking(historyAt(key), direction, step));
  } catch (error) {
    const isForGood = ['conflict', 'invalid_params'].includes(StationError.from(error).code);
    if (isForGood) keep(key, withoutStep(historyAt(key), step));
    throw error;
  }
}

/** For a device whose changes have been discarded. */
export function forgetSteps(deviceId: string): void {
  keep(keyOf(deviceId), NO_HISTORY);
}
