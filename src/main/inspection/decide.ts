import type { Area, Shape } from '../../shared/areas.ts';
import type { Cause, Outcome, ToolOutcome } from '../../shared/contract/inspection.ts';
import { phraseOf } from '../../shared/phrase.ts';
import { outlineOf } from '../../shared/poses.ts';
import type { MeasuredRun } from './measure.ts';
import {
  breachOf,
  MISHAPS,
  NO_TOOL,
  type Rejection,
  rejectedFor,
  toolFailure,
  unjudged,
} from './reasons.ts';
import { hasLostPart } from './run.ts';

/** Undefined if this tool passes the part. */
function objectionOf(run: MeasuredRun): (Rejection & { cause: Cause }) | undefined {
  const { step, output, mishap, measurements } = run;
  if (output.failure !== undefined) {
    const reason = toolFailure(step.entry.name, phraseOf(output.failure));
    if (mishap) return { cause: mishap, reason, fault: MISHAPS[mishap] };
    return { cause: hasLostPart(run) ? 'not-located' : 'tool', reason, fault: reason };
  }
  const breach = measurements.find(({ pass }) => !pass);
  return breach && { cause: 'limit', ...breachOf(step.entry.name, breach) };
}

function toolOutcomeOf(run: MeasuredRun, objection: Rejection | undefined): ToolOutcome {
  const { step, output, measurements, pose } = run;
  return {
    id: step.id,
    name: step.entry.name,
    pass: !objection,
    reason: objection?.reason.text ?? null,
    ...(objection && { reasonPhrase: objection.reason }),
    measurements,
    pose: output.pose ?? pose,
    ...(output.text !== undefined && { text: output.text }),
    ...(output.reads && { reads: output.reads }),
  };
}

/** The tool's region, and what it found there. */
function overlayOf({ step, output, pose }: MeasuredRun, hasFailed: boolean): Shape[] {
  const region = step.tool.locates ? null : (step.entry.region as Area | null | undefined);
  const outline = region ? outlineOf(region, pose) : [];
  const shapes = [
    ...outline.map((shape) => ({ ...shape, region: true })),
    ...(output.shapes ?? []),
  ];
  return hasFailed ? shapes.map((shape) => ({ ...shape, failed: true })) : shapes;
}

/** The last of a program's three steps. The first tool that objects gives the reason. */
export function decide(runs: MeasuredRun[]): Outcome {
  if (runs.length === 0) return unjudged('error', NO_TOOL);
  const objections = runs.map(objectionOf);
  const first = objections.find((objection) => objection !== undefined);
  const verdict = first
    ? rejectedFor(first.cause, first)
    : { pass: true, cause: null, reason: null, fault: null };
  return {
    ...verdict,
    code: runs.find(({ output }) => typeof output.text === 'string')?.output.text ?? null,
    tools: runs.map((run, at) => toolOutcomeOf(run, objections[at])),
    shapes: runs.flatMap((run, at) => overlayOf(run, objections[at] !== undefined)),
  };
}

/** The result that stands for the whole part, and gives it its id: the first reject, or else the first. */
export function decisiveOf<Result extends { pass: boolean }>(results: readonly Result[]): Result {
  return results.find(({ pass }) => !pass) ?? (results[0] as Result);
}
