import type { Board } from './board.ts';

/* Every length here is in millimetres. */
const LEAST_MARGIN = 5;
/** The board is found by its squares, so the white around them need not be as wide as one. */
const MOST_MARGIN = 10;
const LEAST_RULER = 100;
const FOOTER = 14;

const tidy = (length: number): number => Number(length.toFixed(4));

function squaresOf({ columns, rows, square_mm: side }: Board, margin: number): string {
  const squares: string[] = [];
  for (let row = 0; row <= rows; row++) {
    for (let column = row % 2; column <= columns; column += 2) {
      const [x, y] = [tidy(margin + column * side), tidy(margin + row * side)];
      squares.push(`M${x} ${y}h${side}v${side}h${-side}z`);
    }
  }
  return `<path d="${squares.join('')}"/>`;
}

function rulerOf(length: number): string {
  const ticks = Array.from({ length: length + 1 }, (_, at) => {
    const height = at % 10 === 0 ? 3 : at % 5 === 0 ? 2 : 1.2;
    return `M${at} 0v${height}`;
  });
  const numbers = Array.from(
    { length: length / 10 + 1 },
    (_, index) => `<text x="${index * 10}" y="6" text-anchor="middle">${index * 10}</text>`,
  );
  const lines = `<path d="M0 0h${length}${ticks.join('')}" fill="none" stroke="#000" stroke-width="0.15"/>`;
  return lines + numbers.join('');
}

/** The size of the sheet that `boardSvg` draws. */
export function sheetOf({ columns, rows, square_mm }: Board): {
  width_mm: number;
  height_mm: number;
  margin_mm: number;
} {
  const margin_mm = Math.min(MOST_MARGIN, Math.max(LEAST_MARGIN, square_mm / 4));
  return {
    width_mm: tidy(Math.max(LEAST_RULER, (columns + 1) * square_mm) + 2 * margin_mm),
    height_mm: tidy((rows + 1) * square_mm + margin_mm + LEAST_MARGIN + FOOTER),
    margin_mm,
  };
}

/** The board at its true size, with a ruler that shows whether the printer has scaled it. It has no words to translate. */
export function boardSvg(board: Board): string {
  const { width_mm: width, height_mm: height, margin_mm: margin } = sheetOf(board);
  const ruler = 10 * Math.floor(tidy(width - 2 * margin) / 10);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}mm" height="${height}mm" viewBox="0 0 ${width} ${height}">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    squaresOf(board, margin),
    `<g transform="translate(${margin} ${tidy(height - FOOTER)})" font-family="sans-serif" font-size="2.8">`,
    rulerOf(ruler),
    `<text y="11">Sightline · ${board.columns} × ${board.rows} · ${board.square_mm} mm</text>`,
    '</g>',
    '</svg>\n',
  ].join('\n');
}
