import type { Outcome } from '../../shared/contract/inspection.ts';
import { phrase } from '../../shared/phrase.ts';
import type { Alarms, Condition } from '../alarms/board.ts';
import type { Params } from './params.ts';

const OVERRUN_QUIET_MS = 10_000;

const ADVICE = {
  'reject-run': phrase(
    'advice.reject-run',
    'Look at the rejects on the Run screen. Check the parts, their feed, the light and the recipe.',
  ),
  'low-yield': phrase(
    'advice.low-yield',
    'The ranking under Results shows the commonest reason. Check the parts and the machine before this one.',
  ),
  overrun: phrase(
    'advice.overrun',
    'Parts come faster than they are judged, and are rejected unseen. Slow the line, or have the tools made quicker.',
  ),
};

/** Raises the alarms of one inspection's results. */
export class Supervision {
  readonly #alarms: Alarms;
  readonly #device: Pick<Condition, 'source' | 'deviceId'>;
  readonly #recent: boolean[] = [];
  #passed = 0;
  #run = 0;
  #quiet: NodeJS.Timeout | undefined;

  constructor(alarms: Alarms, { id, name }: { id: string; name: string }) {
    this.#alarms = alarms;
    this.#device = { source: name, deviceId: id };
  }

  note(
    { pass, cause }: Outcome,
    { alarm_reject_run: most, alarm_min_yield: least, alarm_yield_parts: parts }: Params,
  ): void {
    this.#run = pass ? 0 : this.#run + 1;
    this.#set(
      'reject-run',
      most > 0 && this.#run >= most,
      'high',
      phrase('alarm.reject-run', '{count} or more parts in a row were rejected.', { count: most }),
    );

    this.#recent.push(pass);
    this.#passed += Number(pass);
    while (this.#recent.length > parts) this.#passed -= Number(this.#recent.shift());
    const low = this.#recent.length === parts && 100 * this.#passed < least * parts;
    this.#set(
      'low-yield',
      low,
      'medium',
      phrase('alarm.low-yield', 'The yield of the last {parts} parts is below {percent} %.', {
        parts,
        percent: least,
      }),
    );

    if (cause !== 'overrun') return;
    this.#set(
      'overrun',
      true,
      'high',
      phrase('alarm.overrun', 'More parts waited than the queue holds.'),
    );
    clearTimeout(this.#quiet);
    this.#quiet = setTimeout(() => this.#set('overrun', false), OVERRUN_QUIET_MS);
  }

  end(): void {
    clearTimeout(this.#quiet);
    for (const kind of Object.keys(ADVICE)) this.#set(kind as keyof typeof ADVICE, false);
  }

  #set(
    kind: keyof typeof ADVICE,
    active: boolean,
    priority: Condition['priority'] = 'low',
    message: Condition['message'] = '',
  ): void {
    const key = `${kind} ${this.#device.deviceId}`;
    if (active)
      this.#alarms.raise(key, { ...this.#device, kind, priority, message, advice: ADVICE[kind] });
    else this.#alarms.clear(key);
  }
}
