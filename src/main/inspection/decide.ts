import type {
  Measurement,
  Outcome,
  PlaceOutcome,
  ToolOutcome,
} from '../../shared/contract/inspection.ts';
import { drawingOf } from './drawing.ts';
import type { MeasuredRun } from './measure.ts';
import { type Objection, objectionOf, objectionOverall } from './objections.ts';
import { NO_TOOL, rejectedFor, unjudged } from './reasons.ts';
import { hasLostPart, partOf } from './step-run.ts';

interface JudgedRun extends MeasuredRun {
  /** Undefined if it passes the part. */
  objection: Objection | undefined;
}

/** All the runs of one tool. */
type Runs = [JudgedRun, ...JudgedRun[]];

const valuesOf = ({ measurements }: JudgedRun): PlaceOutcome['values'] =>
  Object.fromEntries(measurements.map(({ name, value }) => [name, value]));

const hasReadCode = ({ step, output }: JudgedRun): boolean =>
  typeof output.text === 'string' && !step.tool.readsNoCode;

function placeOutcomeOf(run: JudgedRun): PlaceOutcome {
  const { site, output, figures, objection } = run;
  const text = output.text ?? Object.values(output.reads?.[0] ?? {})[0];
  return {
    at: site.choices.map(({ number }) => number),
    pass: !objection,
    values: valuesOf(run),
    ...(text !== undefined && { text }),
    ...(figures && { figures }),
  };
}

/** Those of the run that is shown, and with no value those that only other places have. */
function measurementsOf(shown: JudgedRun, runs: Runs): Measurement[] {
  const ofAll = new Map(runs.flatMap((run) => run.measurements.map((one) => [one.name, one])));
  const { tool, entry } = shown.step;
  return Object.entries(tool.measurements).flatMap(([name, { isListed }]) => {
    const { min = null, max = null } = entry.limits[name] ?? {};
    const hasLimits = min !== null || max !== null;
    if (isListed?.(entry as never) === false && !hasLimits) return [];
    const own = shown.measurements.find((measured) => measured.name === name);
    const other = ofAll.get(name);
    if (own || !other) return own ?? [];
    return { ...other, value: null, pass: !shown.objection || !hasLimits };
  });
}

/** What Tune needs beside the verdict. Regions are drawn on the part that lies most nearly as it was taught. */
function forSetupOf(shown: JudgedRun, runs: Runs): Partial<ToolOutcome> {
  const nearest = runs.reduce((best, run) => (partOf(run).shift < partOf(best).shift ? run : best));
  const { locates } = shown.step.tool;
  const instances = runs.filter(({ instance }) => instance).map(valuesOf);
  const warnings = new Map(
    runs.flatMap(({ output }) => output.warnings ?? []).map((warning) => [warning.key, warning]),
  );
  return {
    pose: partOf(nearest).pose,
    ...(locates && { givenPose: nearest.site.pose }),
    ...((instances.length > 0 || runs.every(hasLostPart)) && { instances }),
    ...(shown.figures && { figures: shown.figures }),
    ms: Math.round(10 * runs.reduce((sum, { ms }) => sum + ms, 0)) / 10,
    ...(warnings.size > 0 && { warnings: [...warnings.values()] }),
  };
}

function toolOutcomeOf(runs: Runs, objection: Objection | undefined): ToolOutcome {
  const shown = runs.find((run) => run.objection) ?? runs[0];
  const { step, site, output } = shown;
  return {
    id: step.id,
    name: step.entry.name,
    pass: !objection,
    reason: objection?.reason.text ?? null,
    ...(objection && { reasonPhrase: objection.reason }),
    measurements: measurementsOf(shown, runs),
    ...(output.text !== undefined && { text: output.text }),
    ...(output.reads && { reads: output.reads }),
    ...((runs.length > 1 || site.choices.length > 0) && { places: runs.map(placeOutcomeOf) }),
    ...forSetupOf(shown, runs),
  };
}

/** The last of a program's three steps. The first tool that objects gives the reason. */
export function decide(measured: MeasuredRun[]): Outcome {
  if (measured.length === 0) return unjudged('error', NO_TOOL);
  const runs = measured.map((run): JudgedRun => ({ ...run, objection: objectionOf(run) }));
  const byTool = [...Map.groupBy(runs, ({ step }) => step).values()] as Runs[];
  const objections = byTool.map((own) =>
    objectionOverall(own.flatMap(({ objection }) => objection ?? [])),
  );
  const first = objections.find((objection) => objection !== undefined);
  const verdict = first
    ? rejectedFor(first.cause, first)
    : { pass: true, cause: null, reason: null, fault: null };
  return {
    ...verdict,
    code: runs.find(hasReadCode)?.output.text ?? null,
    tools: byTool.map((own, at) => toolOutcomeOf(own, objections[at])),
    shapes: runs.flatMap((run) => drawingOf(run, run.objection !== undefined)),
  };
}

/** The result that stands for the whole part, and gives it its id: the first reject, or else the first. */
export function decisiveOf<Result extends { pass: boolean }>(results: readonly Result[]): Result {
  return results.find(({ pass }) => !pass) ?? (results[0] as Result);
}
