import type { Value } from "../core/api";

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** In full, for a bound: rounding it could make it false. */
export const exactly = (value: Value) => (value === "inf" ? "∞" : String(value));

/**
 * To six digits, for a figure that nothing is proved about. A large one, such as a time, keeps its
 * tenths, but never more than twelve digits: further ones are the noise of adding up.
 */
export function roughly(value: Value): string {
  if (typeof value !== "number") return exactly(value);
  const size = Math.abs(value);
  const digits =
    size < 1e5 ? value.toPrecision(6) : size < 1e11 ? value.toFixed(1) : value.toPrecision(12);
  return String(Number(digits)).replace("e+", "e");
}

export function duration(seconds: number): string {
  if (seconds < 0.001) return "under 1 ms";
  return seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;
}

/** "a", "a and b", "a, b and c". */
export const listed = (items: string[]) => new Intl.ListFormat("en-GB").format(items);
