import type { StationBuilder } from '../core/extension.ts';
import { Log } from '../core/log.ts';
import { token } from '../core/services/token.ts';
import { StoreSchema } from '../core/store/schema.ts';
import { Store } from '../core/store/store.ts';
import { AlarmBoard, Alarms, alarmSchema } from './board.ts';

const Board = token<AlarmBoard>('AlarmBoard');

export function addAlarms(station: StationBuilder): void {
  const needs = { board: Board };
  const watch = ({ board }: { board: AlarmBoard }, changed: () => void): (() => void) =>
    board.changed.on(changed);
  station.contribute(StoreSchema, { create: () => alarmSchema });
  station.service(Board, {
    needs: { store: Store, log: Log },
    create: ({ store, log }) => new AlarmBoard(store, log),
  });
  station.service(Alarms, { needs, create: ({ board }) => board });
  station.hosted({ name: 'The alarms', needs, start: ({ board }) => board.keepTime() });

  station.implement('alarms.list', { needs, watch, handle: ({ board }) => board.list() });
  station.implement('alarms.history', {
    needs,
    watch,
    handle: ({ board, input }) => board.history(input),
  });
  station.implement('alarms.acknowledge', {
    needs,
    handle: ({ board, input, caller, audit }) =>
      audit({
        target: input.keys
          .flatMap((key) => board.acknowledge(key, caller.user) ?? [])
          .join(' ')
          .slice(0, 1000),
      }),
  });
  station.implement('alarms.shelve', {
    needs,
    handle: ({ board, input: { key, minutes }, caller, audit }) =>
      audit({
        target: board.shelve(key, minutes, caller.user),
        changes: [{ field: 'minutes', new: minutes }],
      }),
  });
}
