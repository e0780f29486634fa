import { Fragment, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useFormat } from '../../../../language/format.ts';
import { isMisjudged, type Mark, ROWS, tallyOf, ticksFor } from './scores.ts';

/** Marks take turns at these heights, in per cent, so that close scores do not hide each other. */
const LANES = [50, 25, 75];

/** The scores in a row for each kind of image, with the limit and the wrong verdicts that it would give. */
export function ScorePlot({ marks, limit }: { marks: Mark[]; limit: number }): ReactNode {
  const { t } = useTranslation();
  const format = useFormat();
  const ticks = ticksFor(marks, limit);
  const top = ticks.at(-1) as number;
  const leftOf = (score: number): string => `${(100 * Math.min(Math.max(score, 0), top)) / top}%`;
  const bad = marks.filter(({ row }) => row === 'bad');
  const good = marks.filter(({ row }) => row !== 'bad');
  return (
    <>
      <div className="score-plot" role="img" aria-label={t('examples.plot')}>
        {ROWS.map((row) => (
          <Fragment key={row}>
            <span className="caption">{t(`examples.rows.${row}`)}</span>
            <div className="score-row" data-row={row}>
              <span className="score-rejects" style={{ left: leftOf(limit) }} />
              {marks
                .filter((mark) => mark.row === row)
                .toSorted((a, b) => a.score - b.score)
                .map((mark, at) => (
                  <span
                    key={at}
                    className="score-mark"
                    title={`${mark.name}: ${format.number(Math.round(mark.score))}`}
                    data-wrong={isMisjudged(mark, limit) || undefined}
                    style={{ left: leftOf(mark.score), top: `${LANES[at % LANES.length]}%` }}
                  />
                ))}
            </div>
          </Fragment>
        ))}
        <div className="score-axis caption">
          {ticks.map((tick) => (
            <span key={tick} style={{ left: leftOf(tick) }}>
              {format.number(tick)}
              {tick === top && marks.some(({ score }) => score > top) && '+'}
            </span>
          ))}
        </div>
      </div>
      <p role="status">
        {t('examples.falseRejects', tallyOf(good, limit))}
        <br />
        {bad.length > 0 ? t('examples.misses', tallyOf(bad, limit)) : t('examples.noBad')}
      </p>
    </>
  );
}
