import { type ReactNode, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { Board } from '../../../../shared/board.ts';
import { NumberBox, type TypedNumber } from '../../../form/NumberBox.tsx';
import type { Session } from './session.ts';

const CORNERS = { min: 3, max: 60, step: 1 };
const RANGES = { columns: CORNERS, rows: CORNERS, square_mm: { min: 0.01, max: 1000 } };

/** The fields of the board. While one holds no valid number, `problem` says so. */
export function useBoardFields({ board, setBoard }: Session): {
  fields: ReactNode;
  problem: string | undefined;
} {
  const { t } = useTranslation();
  const [faulty, setFaulty] = useState<Partial<Record<keyof Board, TypedNumber>>>({});
  const change = (key: keyof Board, typed: TypedNumber): void => {
    const next = typed.problem ? undefined : Board.safeParse({ ...board, [key]: typed.value }).data;
    setFaulty({ ...faulty, [key]: next ? undefined : typed });
    if (next && next[key] !== board[key]) setBoard(next);
  };
  const fields = (Object.keys(RANGES) as (keyof Board)[]).map((key) => (
    <NumberBox
      key={key}
      label={t(`calibration.board.${key}`)}
      unit={key === 'square_mm' ? 'mm' : undefined}
      range={RANGES[key]}
      typed={faulty[key] ?? { value: board[key] }}
      onChange={(typed) => change(key, typed)}
    />
  ));
  const isFaulty = Object.values(faulty).some(Boolean);
  return { fields, problem: isFaulty ? t('calibration.board.invalid') : undefined };
}
