import type { Phrase } from '../../shared/phrase.ts';
import type { Step } from './program.ts';
import { type Site, shiftOf } from './sites.ts';
import type { Finding, ToolOutput } from './tool-worker.ts';

/** What one tool made of one of its sites, or of one of the parts that it has located there. */
export interface StepRun {
  step: Step;
  /** Its pose is the one that the tool was given. */
  site: Site;
  output: ToolOutput;
  /** Set if this is one of the output's `instances`, which the output then includes. */
  instance?: Finding;
  /** Set if the tool itself failed. The output's `failure` then says how. */
  mishap?: 'timeout' | 'error';
  ms: number;
}

/** Whether the later tools have nowhere to look. */
export const hasLostPart = ({ step, output }: StepRun): boolean =>
  step.tool.locates === true && output.failure !== undefined;

/** Where the tools that follow this one run. */
export function partOf({ step, site, output }: StepRun): Site {
  if (!output.pose) return site;
  return { ...site, pose: output.pose, shift: site.shift + shiftOf(step, output.pose) };
}

export function withWarnings(runs: StepRun[], more: Phrase[]): StepRun[] {
  if (more.length === 0) return runs;
  return runs.map((run) => {
    const warnings = [...(run.output.warnings ?? []), ...more];
    return { ...run, output: { ...run.output, warnings } };
  });
}

/** Gives each part that the runs of one tool have located a run of its own. */
export function byInstance(runs: StepRun[]): StepRun[] {
  const areNumbered = runs.some(({ output }) => (output.instances?.length ?? 0) > 1);
  return runs.flatMap((run): StepRun | StepRun[] => {
    const { step, site } = run;
    const { instances, ...whole } = run.output;
    if (!step.tool.locates || !instances?.length || whole.failure !== undefined) return run;
    return instances.map((instance, at) => {
      const choice = { among: `parts ${step.id}`, owner: step, number: at + 1 };
      return {
        step,
        site: areNumbered ? { ...site, choices: [...site.choices, choice] } : site,
        instance,
        output: {
          ...whole,
          measurements: { ...whole.measurements, ...instance.measurements },
          traces: instance.traces,
          figures: instance.figures,
          shapes: instance.shapes ?? (at === 0 ? whole.shapes : []),
          pose: instance.pose ?? whole.pose,
        },
        ms: at === 0 ? run.ms : 0,
      };
    });
  });
}
