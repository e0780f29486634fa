import { Actors, DeviceFiles, Environment, type Resolved } from '../../sdk.ts';
import { Codecs, Newest, PilatusRecipes, Transfers } from '../../unstable.ts';

export const needs = {
  actors: Actors,
  codecs: Codecs,
  environment: Environment,
  files: DeviceFiles,
  newest: Newest,
  recipes: PilatusRecipes,
  transfers: Transfers,
};

export type Parts = Resolved<typeof needs>;
