import type { z } from 'zod';
import { cameraCalls } from './cameras.ts';
import { deviceCalls } from './devices.ts';
import { recipeCalls } from './recipes.ts';
import { statusCalls } from './status.ts';

export const contract = { ...statusCalls, ...recipeCalls, ...deviceCalls, ...cameraCalls };

export type Contract = typeof contract;
export type CallName = keyof Contract;
export type InputOf<Name extends CallName> = z.input<Contract[Name]['input']>;
export type OutputOf<Name extends CallName> = z.output<Contract[Name]['output']>;
