import type { PartReport } from '../../shared/contract/inspection.ts';
import type { controlBits, HandshakeError, statusBits } from '../../shared/contract/links.ts';

/* The handshake with a PLC as a pure state machine. docs/plc.md has its timing. */

export type Control = Record<(typeof controlBits)[number], boolean> & {
  recipe: number;
  partId: number;
};
export type Status = Record<(typeof statusBits)[number], boolean>;
type Readiness = 'ready' | 'paused' | 'notRunning';

export interface Handshake {
  readonly control: Control;
  /** False until the PLC has written its bits, at the start and after the link was lost. */
  readonly knowsControl: boolean;
  readonly station: Readiness;
  /** The answer to the trigger bit that is high. */
  readonly trigger: 'accepted' | 'missed' | null;
  /** One part at a time, so that no image can be taken for another part's. */
  readonly inspecting: boolean;
  /** A change waits for the part that is being inspected. */
  readonly change: { recipe: number; begun: boolean } | null;
  readonly changeAnswer: 'done' | 'failed' | null;
  /** Whether the change bit has stayed high since the change was asked for. */
  readonly changeAwaited: boolean;
  /** Its data stay after the acknowledgement, until the next result takes their place. */
  readonly shown: PartReport | null;
  readonly valid: boolean;
  readonly waiting: readonly PartReport[];
  /** How many results may wait behind the one shown. */
  readonly capacity: number;
  readonly overrun: boolean;
  readonly error: HandshakeError;
}

export type HandshakeEvent =
  | { kind: 'control'; control: Control }
  | { kind: 'lost' }
  | { kind: 'station'; station: Readiness }
  | { kind: 'result'; report: PartReport }
  | { kind: 'changed'; error: HandshakeError };

export type Effect =
  | { kind: 'inspect'; partId: number }
  | { kind: 'activate'; recipe: number }
  /** For counters and messages. */
  | { kind: 'fault'; error: HandshakeError };

const RELEASED: Control = {
  ...{ enable: false, trigger: false, resultAck: false, changeRecipe: false, clearError: false },
  ...{ recipe: 0, partId: 0 },
};

export function beginHandshake(capacity: number): Handshake {
  return {
    ...{
      control: RELEASED,
      knowsControl: false,
      station: 'notRunning',
      trigger: null,
      inspecting: false,
    },
    ...{ change: null, changeAnswer: null, changeAwaited: false },
    ...{ shown: null, valid: false, waiting: [], capacity, overrun: false, error: 'none' },
  };
}

/** Why a trigger would be missed now. */
function obstacleIn({ control, station, inspecting, change }: Handshake): HandshakeError | null {
  if (!control.enable) return 'notEnabled';
  if (inspecting || change) return 'busy';
  return station === 'ready' ? null : station;
}

export function statusOf(state: Handshake): Status {
  const { valid, shown, trigger, changeAnswer } = state;
  return {
    online: state.station !== 'notRunning',
    triggerReady: trigger === null && obstacleIn(state) === null,
    triggerAck: trigger === 'accepted',
    missedTrigger: trigger === 'missed',
    resultValid: valid,
    pass: valid && shown?.pass === true,
    fail: valid && shown?.pass !== true,
    overrun: state.overrun,
    changeDone: changeAnswer === 'done',
    changeFailed: changeAnswer === 'failed',
    error: state.error !== 'none',
  };
}

/** The next state while it is being worked out. */
type Next = { -readonly [Key in keyof Handshake]: Handshake[Key] } & { effects: Effect[] };

function fault(next: Next, error: HandshakeError): void {
  next.error = error;
  next.effects.push({ kind: 'fault', error });
}

function takeControl(next: Next, control: Control): void {
  const { knowsControl } = next;
  // While the link was lost, the PLC may have gone on to another part or recipe.
  const before = knowsControl
    ? next.control
    : {
        ...next.control,
        trigger: next.control.trigger && next.control.partId === control.partId,
        changeRecipe: next.control.changeRecipe && next.control.recipe === control.recipe,
      };
  const rises = (bit: (typeof controlBits)[number]): boolean => control[bit] && !before[bit];
  Object.assign(next, { control, knowsControl: true });

  if (knowsControl && rises('clearError')) Object.assign(next, { error: 'none', overrun: false });
  if (knowsControl && rises('resultAck')) next.valid = false;

  // The change goes first: a part that is triggered with it must not be judged by the old recipe.
  if (!control.changeRecipe) Object.assign(next, { changeAnswer: null, changeAwaited: false });
  else if (rises('changeRecipe') && knowsControl && !next.change) {
    Object.assign(next, { change: { recipe: control.recipe, begun: false }, changeAwaited: true });
  } else if (rises('changeRecipe')) {
    Object.assign(next, { changeAnswer: 'failed', changeAwaited: false });
    fault(next, knowsControl ? 'busy' : 'highAtConnect');
  }

  if (!control.trigger) next.trigger = null;
  else if (rises('trigger')) {
    // One that was high already is no edge, but the PLC waits for an answer.
    const obstacle = knowsControl ? obstacleIn(next) : 'highAtConnect';
    next.trigger = obstacle ? 'missed' : 'accepted';
    if (obstacle) fault(next, obstacle);
    else next.effects.push({ kind: 'inspect', partId: control.partId });
    next.inspecting ||= !obstacle;
  }
}

function takeResult(next: Next, report: PartReport): void {
  Object.assign(next, { inspecting: false, waiting: [...next.waiting, report] });
  if (report.cause && !['limit', 'tool', 'not-located'].includes(report.cause))
    fault(next, 'notJudged');
}

/** Does what has become possible. */
function settle(next: Next): void {
  const [oldest, ...rest] = next.waiting;
  if (oldest && !next.valid && !next.control.resultAck)
    Object.assign(next, { shown: oldest, valid: true, waiting: rest });
  if (next.waiting.length > next.capacity) {
    Object.assign(next, { waiting: next.waiting.slice(1), overrun: true });
    fault(next, 'overrun');
  }
  if (next.change && !next.change.begun && !next.inspecting) {
    next.change = { ...next.change, begun: true };
    next.effects.push({ kind: 'activate', recipe: next.change.recipe });
  }
}

export function step(
  state: Handshake,
  event: HandshakeEvent,
): { state: Handshake; effects: Effect[] } {
  const next: Next = { ...state, effects: [] };
  if (event.kind === 'control') takeControl(next, event.control);
  else if (event.kind === 'result') takeResult(next, event.report);
  else if (event.kind === 'station') next.station = event.station;
  // Without enable the operator has the station back. Answers and results wait for the PLC.
  else if (event.kind === 'lost')
    Object.assign(next, { knowsControl: false, control: { ...state.control, enable: false } });
  else {
    if (next.changeAwaited) next.changeAnswer = event.error === 'none' ? 'done' : 'failed';
    Object.assign(next, { change: null, changeAwaited: false });
    if (event.error !== 'none') fault(next, event.error);
  }
  settle(next);
  const { effects, ...settled } = next;
  return { state: settled, effects };
}
