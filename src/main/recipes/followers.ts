import type { Phrase } from '../../shared/phrase.ts';
import { token } from '../core/services/token.ts';
import type { RecipeDevice } from './model.ts';
import type { Variables } from './validation.ts';

/** A recipe's devices as they are or as they would be. */
export interface RecipeState {
  devices: RecipeDevice[];
  /** The stored ones unless given. */
  variables?: Variables | undefined;
}

/** Contribute one for devices whose params hold only for certain settings of another device. */
export interface DeviceFollower {
  /** The devices of `to`, of which those that are as in `from` are adjusted to the others' changes. */
  follow(from: RecipeState, to: RecipeState): Promise<RecipeDevice[]>;
  /** Why a change that no device can follow, such as a variable's, must not be made. */
  objection(from: RecipeState, to: RecipeState): Promise<Phrase | undefined>;
}

export const DeviceFollower = token<DeviceFollower>('DeviceFollower');

/** `variables` are those that `to` runs with, if they change too. */
export async function followed(
  followers: DeviceFollower[],
  from: RecipeDevice[],
  to: RecipeDevice[],
  variables?: Variables,
): Promise<RecipeDevice[]> {
  let devices = to;
  for (const follower of followers)
    devices = await follower.follow({ devices: from }, { devices, variables });
  return devices;
}
