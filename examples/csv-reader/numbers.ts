/** The three ways to write a number: `1234.5`, `1.234,5` and `1,234.5`. */

export type DecimalMark = "." | ",";

/** No leading zero or plus sign: those mark postcodes and telephone numbers. */
const DECIMAL = /^-?(0|[1-9]\d*|(?=\.\d))(\.\d+)?(e[+-]?\d+)?$/i;
const DECIMAL_COMMA = /^-?(\d*|[1-9]\d{0,2}([. \u00a0\u202f]\d{3})+)(,\d+)?(e[+-]?\d+)?$/i;
const THOUSANDS_COMMA = /^-?(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d+)?$/;

const significantDigits = (numeral: string): string =>
  numeral.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");

export const fromDecimalComma = (cell: string): string =>
  cell.replace(/[.\s]/g, "").replace(",", ".");

export const fromThousandsComma = (cell: string): string => cell.replaceAll(",", "");

/** A long identifier looks like a number, but would come back with other digits. */
export const isPlainNumber = (cell: string): boolean =>
  DECIMAL.test(cell) &&
  Number.isFinite(Number(cell)) &&
  significantDigits(cell) === significantDigits(String(Number(cell)));

export const isDecimalCommaNumber = (cell: string): boolean =>
  DECIMAL_COMMA.test(cell) && isPlainNumber(fromDecimalComma(cell));

export const isThousandsCommaNumber = (cell: string): boolean =>
  THOUSANDS_COMMA.test(cell) && isPlainNumber(fromThousandsComma(cell));

export const isPointNumber = (cell: string): boolean =>
  isPlainNumber(cell) || isThousandsCommaNumber(cell);

export const isAnyNumber = (cell: string): boolean =>
  isPointNumber(cell) || isDecimalCommaNumber(cell);

/**
 * The decimal mark that a column's cells prove. `1,234` and `1.234` prove none, since each is a
 * number with either mark: a column of such cells is "ambiguous".
 */
export function markOf(cells: readonly string[]): DecimalMark | "ambiguous" | undefined {
  if (!cells.some((cell) => /[.,\s]/.test(cell))) return undefined;
  const fitsPoint = cells.every(isPointNumber);
  if (cells.every(isDecimalCommaNumber)) return fitsPoint ? "ambiguous" : ",";
  return fitsPoint ? "." : undefined;
}
