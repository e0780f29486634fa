import { stringify } from 'csv-stringify/sync';

export type Cell = string | number | null | undefined;

/** A formula's start: of the cell, or after what a spreadsheet set to semicolons splits at. */
const FORMULA = /(^|[;\r\n])(?=\s*[=+\-@＝＋－＠])/g;
const NUMBER_OR_DATE = /^(?=.*\d)[\d\s.,:/()%$€£eE+-]+$|^(true|false)$|^[a-z]{3}[ -]?\d{1,4}$/i;

/** An apostrophe keeps a spreadsheet from running the text, or from making `007` a 7. */
function asText(text: string): string {
  const inert = text.replaceAll(FORMULA, "$1'");
  return NUMBER_OR_DATE.test(inert) ? `'${inert}` : inert;
}

/** CSV that Excel opens as UTF-8, in which numbers are numbers and text stays text. */
export function toCsv(rows: Cell[][], { continued = false, decimalComma = false } = {}): string {
  return stringify(rows, {
    bom: !continued,
    record_delimiter: 'windows',
    quoted_match: /[;\t\r\n]/,
    delimiter: decimalComma ? ';' : ',',
    cast: {
      string: asText,
      number: (value) => String(value).replace('.', decimalComma ? ',' : '.'),
    },
  });
}
