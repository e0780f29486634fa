import { token } from './services/token.ts';

type LogMethod = {
  (message: string): void;
  /** An error goes in the field `err`. */
  (fields: object, message: string): void;
};

export interface Log {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
  child(fields: Record<string, string>): Log;
}

export const Log = token<Log>('Log');
