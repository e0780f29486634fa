import { Category, type Finding, type Verdict } from './findings.ts';

export function describeFinding(
  { severity, category, file, line, message, suggestedFix, breaksUpdates, excerpt }: Finding,
  detailed: boolean,
): string[] {
  return [
    `${file}:${line}: ${severity} ${category}${breaksUpdates ? ', breaks updates' : ''}: ${message}`,
    ...(detailed && excerpt ? [`    > ${excerpt}`] : []),
    `    ${suggestedFix}`,
  ];
}

function human({ findings, counts, score, passed, reasons }: Verdict, detailed: boolean): string[] {
  const tally = Object.entries(counts)
    .map(([severity, count]) => `${count} ${severity}`)
    .join(', ');
  const byCategory = Category.options.map(
    (name) => `  ${name}: ${findings.filter(({ category }) => category === name).length}`,
  );
  return [
    ...findings.flatMap((finding) => describeFinding(finding, detailed)),
    ...(detailed ? ['Findings by category:', ...byCategory] : []),
    `Score ${score} (${tally}). ${passed ? 'Passed.' : `Failed: ${reasons.join('; ')}.`}`,
  ];
}

function json({ findings, ...verdict }: Verdict, detailed: boolean): string[] {
  const shown = findings.map(({ edits, excerpt, ...finding }) => ({
    ...finding,
    repairable: edits !== undefined,
    ...(detailed && { excerpt }),
  }));
  return JSON.stringify({ ...verdict, findings: shown }, null, 2).split('\n');
}

const xml = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Findings within the thresholds are skipped cases, so that a pipeline is red only when the command fails. */
function junit({ findings, passed }: Verdict): string[] {
  const cases = Category.options.flatMap((name) => {
    const own = findings.filter(({ category }) => category === name);
    if (own.length === 0) return `    <testcase classname="${name}" name="no findings"/>`;
    return own.map(({ file, line, severity, message, suggestedFix }) => {
      const outcome = passed
        ? `<skipped message="${xml(message)}"/>`
        : `<failure type="${severity}" message="${xml(message)}">${xml(suggestedFix)}</failure>`;
      return `    <testcase classname="${name}" name="${xml(file)}:${line}" file="${xml(file)}" line="${line}">${outcome}</testcase>`;
    });
  });
  const [failures, skipped] = passed ? [0, findings.length] : [findings.length, 0];
  const suite = `  <testsuite name="sightline integrity" tests="${cases.length}" failures="${failures}" skipped="${skipped}">`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<testsuites>',
    suite,
    ...cases,
    '  </testsuite>',
    '</testsuites>',
  ];
}

/** Each gives the lines to print. */
export const formats = { human, json, junit };
