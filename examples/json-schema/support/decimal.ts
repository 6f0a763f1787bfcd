/** JSON numbers are decimal: 19.99 is a multiple of 0.01, though the nearest doubles are not. */

/** The number as it is written, `digits` × 10 ^ `exponent`. */
export function toDecimal(value: number): [digits: bigint, exponent: number] {
  const [mantissa = "", exponent] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

export function isMultiple(value: number, divisor: number): boolean {
  if (!Number.isFinite(value)) return false;
  const [valueDigits, valueExponent] = toDecimal(value);
  const [divisorDigits, divisorExponent] = toDecimal(divisor);
  const shift = BigInt(valueExponent - divisorExponent);
  return shift < 0n
    ? valueDigits % (divisorDigits * 10n ** -shift) === 0n
    : (valueDigits * 10n ** shift) % divisorDigits === 0n;
}

/** A double keeps every decimal of 15 digits. */
const EXACT = 1e15;

/** The same without BigInt, for a divisor that is `units / scale`, with `scale` a power of ten. */
export function isMultipleOfUnits(value: number, units: number, scale: number): boolean {
  const scaled = Math.round(value * scale);
  if (Math.abs(scaled) >= EXACT) return isMultiple(value, units / scale);
  return scaled / scale === value && scaled % units === 0;
}
