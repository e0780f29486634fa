import { z } from 'zod';

export const Severity = z.enum(['critical', 'high', 'medium', 'low']);
export type Severity = z.infer<typeof Severity>;

export const Category = z.enum([
  'core-modification',
  'missing-interface',
  'sdk-bypass',
  'configuration-bypass',
  'safety-bypass',
  'extension-point',
  'deprecated-use',
]);
export type Category = z.infer<typeof Category>;

/** Puts `text` in the place of the characters from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface Finding {
  severity: Severity;
  category: Category;
  file: string;
  /** From 1. A finding about a whole file has 1. */
  line: number;
  message: string;
  suggestedFix: string;
  breaksUpdates: boolean;
  /** The source line. */
  excerpt?: string;
  /** Only where they cannot change what the code does. */
  edits?: Edit[];
  /** The release of Sightline from which it no longer works. */
  removedIn?: string;
}

export const Thresholds = z.object({
  min_score: z.number(),
  max_high: z.int(),
  max_medium: z.int(),
});
export type Thresholds = z.infer<typeof Thresholds>;

export interface Verdict {
  passed: boolean;
  score: number;
  counts: Record<Severity, number>;
  /** Why it did not pass. */
  reasons: string[];
  findings: Finding[];
}

const PENALTIES: Record<Severity, number> = { critical: 10, high: 5, medium: 2, low: 0.5 };

export function judge(
  found: Finding[],
  { min_score, max_high, max_medium }: Thresholds,
  strict: boolean,
): Verdict {
  const findings = found.toSorted(
    (a, b) =>
      PENALTIES[b.severity] - PENALTIES[a.severity] ||
      a.file.localeCompare(b.file) ||
      a.line - b.line,
  );
  const counts = { critical: 0, high: 0, medium: 0, low: 0 };
  for (const { severity } of findings) counts[severity]++;
  const score =
    Math.max(0, 100 - findings.reduce((sum, { severity }) => sum + PENALTIES[severity], 0)) / 100;
  const reasons = [
    counts.critical > 0 && 'there is a critical finding',
    score < min_score && `the score is under ${min_score}`,
    counts.high > max_high && `more than ${max_high} are high`,
    counts.medium > max_medium && `more than ${max_medium} are medium`,
    strict && findings.length > 0 && '--strict allows no finding',
  ].filter((reason) => reason !== false);
  return { passed: reasons.length === 0, score, counts, reasons, findings };
}
