import {
  Actors,
  Codecs,
  DeviceFiles,
  Environment,
  Newest,
  PilatusRecipes,
  type Resolved,
  Transfers,
} from '../../sdk.ts';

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
