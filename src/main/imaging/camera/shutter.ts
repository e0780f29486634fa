import type { CameraState } from '../../../shared/contract/cameras.ts';
import { Emitter } from '../../../shared/emitter.ts';
import { phraseOfError, StationError } from '../../../shared/errors.ts';
import { phrase } from '../../../shared/phrase.ts';
import { DeviceOffline } from '../../core/actors/device.ts';
import { Serial, settlesWithin } from '../../core/timing.ts';
import { Claim } from './claim.ts';
import { INTERRUPTED, type NoImage, type Shot, TOO_EARLY } from './mishaps.ts';

/** Gives a camera its trigger, and calls `firing` just before. Rejects if it cannot. */
export type Fire = (firing: () => void) => Promise<void>;

/** What a shutter needs of its camera. */
export interface ShutterCamera {
  /** As it is once the settings that are being written are in force. */
  state(): Promise<CameraState>;
  fireBy(command: string): Fire;
  requestFrame(): void;
  /** False if the camera cannot be made to drop what is on its way. */
  flush(): Promise<boolean>;
  /** Has the camera connected anew, which ends this shutter. */
  giveUp(error: StationError): void;
}

/** The one trigger that a camera has not answered yet. */
interface OpenTrigger {
  number: number;
  /** When it was given, by `performance.now()`. */
  since: number;
  /** A tap on the camera's own Trigger has none. */
  claim: Claim | undefined;
  answer(by: 'frame' | 'loss' | 'end'): void;
}

const MOST_WAITING_TAPS = 16;
/** Beyond its exposure time. */
const TAP_PATIENCE_MS = 3000;
/** How long after its timeout a frame is waited for, from a camera that cannot be flushed. */
const LATE_MS = 5000;
/** For a trigger to be taken, and for a flush. */
const HUNG_MS = 30_000;

const UNANSWERED = phrase('camera.trigger-unanswered', 'The camera did not answer a trigger.');

/** The command that makes this camera take one image. A paused player of files has `next`. */
function firingCommandOf({ commands }: CameraState): string | undefined {
  const offers = (wanted: string): boolean => commands.some(({ name }) => name === wanted);
  if (offers('trigger')) return 'trigger';
  return offers('resume') && offers('next') ? 'next' : undefined;
}

async function unlessHung<T>(work: Promise<T>): Promise<T> {
  if (await settlesWithin(work, HUNG_MS)) return work;
  throw new DeviceOffline(UNANSWERED);
}

function exposureMsOf({ features }: CameraState): number {
  return Number(features.find(({ name }) => name === 'ExposureTime')?.value ?? 0) / 1000 || 0;
}

/** What a part that goes by time gets of this shot. Undefined if it waits for the next. */
function fitOf(shot: Shot, { since }: Claim, camera: CameraState): Shot | undefined {
  if (!('frame' in shot)) {
    const wasOfThisPart = shot.exposedAt !== undefined && shot.exposedAt >= since;
    // Otherwise a camera with a pace of its own shows the part again in a moment.
    return wasOfThisPart || camera.frameIntervalMs === null ? shot : undefined;
  }
  if (shot.frame.exposedAt >= since) return shot;
  // This may have been the part's one image, and then the next would show another part.
  return camera.waiting === 'trigger' ? { cause: 'lost-frame', reason: TOO_EARLY } : undefined;
}

/**
 * Decides which of a camera's frames belongs to which part.
 *
 * A camera that the station fires has one trigger open at a time, and that trigger consumes exactly
 * one frame, however late. With two open, a trigger that the camera ignored would hand its part the
 * next part's image. From any other camera, a part gets the first frame exposed after its trigger.
 */
export class Shutter {
  /** Fires when `isBusy` may have changed. */
  readonly changed = new Emitter();
  readonly #camera: ShutterCamera;
  readonly #turns = new Serial();
  /** Of all parts that wait, oldest first. */
  readonly #claims = new Set<Claim>();
  /** Those of them that go by time, each with the state of its camera. */
  readonly #byTime = new Map<Claim, CameraState>();
  #open: OpenTrigger | undefined;
  #triggers = 0;
  #turnsDue = 0;
  /** Something came that no trigger accounts for, so more may be on its way. */
  #sawStray = false;
  #isClosed = false;

  constructor(camera: ShutterCamera) {
    this.#camera = camera;
  }

  /** Whether a part that was triggered now would have to wait for its exposure. */
  get isBusy(): boolean {
    return this.#claims.size > 0 || this.#turnsDue > 0;
  }

  /** The image of a part that is in front of the camera now. Never rejects. */
  take(timeoutMs: number): Promise<Shot> {
    const claim = new Claim(timeoutMs);
    this.#claims.add(claim);
    void claim.shot.then(() => {
      this.#claims.delete(claim);
      this.#byTime.delete(claim);
      this.changed.emit();
    });
    this.#serve(claim).catch((error: unknown) =>
      claim.settle({ cause: 'error', reason: phraseOfError(error) }),
    );
    return claim.shot;
  }

  /** A trigger that is no part's. Resolves once it has been given. */
  async tap(fire: Fire): Promise<void> {
    const patienceMs = TAP_PATIENCE_MS + exposureMsOf(await this.#camera.state());
    if (this.#turnsDue > MOST_WAITING_TAPS) {
      const count = MOST_WAITING_TAPS;
      throw new StationError(
        'busy',
        phrase('camera.taps-waiting', '{count} triggers are waiting. Trigger more slowly.', {
          count,
        }),
      );
    }
    return this.#inTurn(fire, undefined, (answer) => settlesWithin(answer, patienceMs));
  }

  /** Takes each frame and each loss, in order. True if it answers a part's trigger, even too late. */
  offer(shot: Shot): boolean {
    if (this.#open) return this.#answerTrigger(this.#open, shot);
    this.#sawStray = true;
    for (const early of this.#claims) early.mayHaveMissed ||= !this.#byTime.has(early);
    const [claim, camera] = [...this.#byTime].find(([{ isOpen }]) => isOpen) ?? [];
    if (!claim || !camera) return false;
    const outcome = fitOf(shot, claim, camera);
    if (outcome) claim.settle(outcome);
    return outcome !== undefined;
  }

  /** The camera's settings are being written, or just were. A light barrier's pulse may have been lost. */
  interrupt(): void {
    for (const claim of this.#claims) {
      claim.mayHaveMissed = true;
      this.#rejectIfMissed(claim);
    }
  }

  /** The parts that wait get no image. An open trigger still consumes its frame. */
  abandon(why: NoImage): void {
    for (const claim of this.#claims) claim.settle(why);
  }

  close(why: NoImage): void {
    this.#isClosed = true;
    this.abandon(why);
    this.#open?.answer('end');
  }

  async #serve(claim: Claim): Promise<void> {
    const state = await this.#camera.state();
    const command = firingCommandOf(state);
    if (command)
      return this.#inTurn(this.#camera.fireBy(command), claim, (answer) =>
        Promise.race([answer, claim.shot]),
      );
    if (!claim.isOpen) return;
    this.#byTime.set(claim, state);
    this.#rejectIfMissed(claim);
    this.#camera.requestFrame();
  }

  /** From a camera that something else triggers, the next frame would show the next part. */
  #rejectIfMissed(claim: Claim): void {
    if (claim.mayHaveMissed && this.#byTime.get(claim)?.waiting === 'trigger')
      claim.settle({ cause: 'lost-frame', reason: INTERRUPTED });
  }

  #answerTrigger(open: OpenTrigger, shot: Shot): boolean {
    if ('frame' in shot && shot.frame.exposedAt < open.since) {
      this.#sawStray = true;
      return false;
    }
    if ('frame' in shot) shot.frame.trigger = open.number;
    this.#open = undefined;
    open.claim?.settle(shot);
    open.answer('frame' in shot ? 'frame' : 'loss');
    return open.claim !== undefined;
  }

  /** Resolves once the camera has been fired. Its turn lasts until it is ready for the next trigger. */
  #inTurn(
    fire: Fire,
    claim: Claim | undefined,
    awaitAnswer: (answer: Promise<unknown>) => Promise<unknown>,
  ): Promise<void> {
    const fired = Promise.withResolvers<void>();
    const answer = Promise.withResolvers<'frame' | 'loss' | 'end'>();
    const firing = (): void => {
      const since = performance.now();
      this.#open = { number: ++this.#triggers, since, claim, answer: answer.resolve };
    };
    const turn = async (): Promise<void> => {
      if (this.#sawStray && claim?.isOpen !== false) await this.#flush();
      if (claim?.isOpen === false) return fired.resolve();
      const giving = fire(firing);
      fired.resolve(giving);
      const wasGiven = await unlessHung(
        giving.then(
          () => true,
          () => false,
        ),
      );
      if (wasGiven) await awaitAnswer(answer.promise);
      // A command that failed may have fired the camera all the same.
      if (this.#open) await this.#resynchronise(answer.promise);
      else if (wasGiven && (await answer.promise) === 'loss') await this.#flush();
    };
    this.#turnsDue++;
    this.changed.emit();
    void this.#turns
      .run(turn)
      .catch((error: unknown) => {
        fired.reject(error);
        this.#camera.giveUp(StationError.from(error));
      })
      .finally(() => {
        this.#turnsDue--;
        this.changed.emit();
      });
    return fired.promise;
  }

  /** For a trigger that is still open: its frame may come yet, or never. */
  async #resynchronise(answer: Promise<unknown>): Promise<void> {
    const isClear = (await this.#flush()) || (await settlesWithin(answer, LATE_MS));
    if (!isClear) throw new DeviceOffline(UNANSWERED);
    this.#open = undefined;
  }

  async #flush(): Promise<boolean> {
    const isFlushed = this.#isClosed || (await unlessHung(this.#camera.flush()));
    this.#sawStray = false;
    return isFlushed;
  }
}
