import type { Outcome } from '../../shared/contract/inspection.ts';
import { type Phrase, phrase } from '../../shared/phrase.ts';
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

type Kind = keyof typeof ADVICE;

/** What became of a part. Only a `judged` reject says something about the part itself. */
type Fate = 'passed' | 'judged' | 'no-image' | 'unfinished' | 'overrun';

const ADVICE_ON_UNJUDGED: Partial<Record<Fate, Phrase>> = {
  'no-image': phrase(
    'advice.no-images',
    'Most of these rejects had no image, so the parts may be good. Check the camera, its trigger and its connection.',
  ),
  unfinished: phrase(
    'advice.unfinished',
    'The tools did not finish with most of these rejects, so the parts may be good. Have an engineer look at the reason under Results.',
  ),
  overrun: ADVICE.overrun,
};

function fateOf({ pass, cause }: Outcome, hasImage: boolean): Fate {
  if (pass) return 'passed';
  if (cause === 'overrun') return 'overrun';
  if (!hasImage) return 'no-image';
  return cause === 'error' || cause === 'timeout' ? 'unfinished' : 'judged';
}

/** Undefined unless more than half of the rejects went unjudged for one cause. */
function adviceOn(fates: Fate[]): Phrase | undefined {
  const rejects = fates.filter((fate) => fate !== 'passed');
  const groups = [...Map.groupBy(rejects, (fate) => fate)];
  const [prevailing] = groups.find(([, own]) => 2 * own.length > rejects.length) ?? [];
  return prevailing && ADVICE_ON_UNJUDGED[prevailing];
}

/** Raises the alarms of one inspection's results. */
export class Supervision {
  readonly #alarms: Alarms;
  readonly #device: Pick<Condition, 'source' | 'deviceId'>;
  readonly #recent: Fate[] = [];
  #passed = 0;
  /** The newest rejects in a row, as many as raise the alarm. */
  #run: Fate[] = [];
  #quiet: NodeJS.Timeout | undefined;

  constructor(alarms: Alarms, { id, name }: { id: string; name: string }) {
    this.#alarms = alarms;
    this.#device = { source: name, deviceId: id };
  }

  note(outcome: Outcome, hasImage: boolean, params: Params): void {
    const fate = fateOf(outcome, hasImage);
    this.#watchRun(fate, params);
    this.#watchYield(fate, params);
    if (fate === 'overrun') this.#noteOverrun();
  }

  end(): void {
    clearTimeout(this.#quiet);
    for (const kind of Object.keys(ADVICE)) this.#clear(kind as Kind);
  }

  #watchRun(fate: Fate, { alarm_reject_run: count }: Params): void {
    this.#run = fate === 'passed' || count === 0 ? [] : [...this.#run, fate].slice(-count);
    if (count > 0 && this.#run.length === count) {
      const message = phrase('alarm.reject-run', '{count} or more parts in a row were rejected.', {
        count,
      });
      this.#raise('reject-run', 'high', message, adviceOn(this.#run));
    } else this.#clear('reject-run');
  }

  #watchYield(fate: Fate, { alarm_min_yield: percent, alarm_yield_parts: parts }: Params): void {
    this.#recent.push(fate);
    this.#passed += Number(fate === 'passed');
    while (this.#recent.length > parts) this.#passed -= Number(this.#recent.shift() === 'passed');
    if (this.#recent.length === parts && 100 * this.#passed < percent * parts) {
      const message = phrase(
        'alarm.low-yield',
        'The yield of the last {parts} parts is below {percent} %.',
        { parts, percent },
      );
      this.#raise('low-yield', 'medium', message, adviceOn(this.#recent));
    } else this.#clear('low-yield');
  }

  #noteOverrun(): void {
    this.#raise(
      'overrun',
      'high',
      phrase('alarm.overrun', 'More parts waited than the queue holds.'),
    );
    clearTimeout(this.#quiet);
    this.#quiet = setTimeout(() => this.#clear('overrun'), OVERRUN_QUIET_MS);
  }

  #raise(
    kind: Kind,
    priority: Condition['priority'],
    message: Phrase,
    advice: Phrase = ADVICE[kind],
  ): void {
    const condition = { ...this.#device, kind, priority, message, advice };
    this.#alarms.raise(`${kind} ${this.#device.deviceId}`, condition);
  }

  #clear(kind: Kind): void {
    this.#alarms.clear(`${kind} ${this.#device.deviceId}`);
  }
}
