/** Numbers beyond these sizes are written with an exponent. */
const [LARGE, SMALL] = [1e7, 1e-4];
/** As many as a double holds for sure. Any further ones are the noise of adding up steps. */
const DIGITS = 15;

/** The labels for the ticks of one axis: short, all in one notation, and each with its true value. */
export function tickLabels(ticks: number[]): string[] {
  const largest = Math.max(0, ...ticks.map(Math.abs));
  const hasExponents = largest >= LARGE || largest < SMALL;
  return ticks.map((tick) => {
    const value = Number(tick.toPrecision(DIGITS));
    if (hasExponents && value !== 0) return value.toExponential().replace("e+", "e");
    return value.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: DIGITS });
  });
}

export interface Tick {
  value: number;
  label: string;
}

export function labelled(values: number[]): Tick[] {
  const labels = tickLabels(values);
  return values.map((value, i) => ({ value, label: labels[i] ?? "" }));
}

/** In letters. */
export const longestLabel = (ticks: Tick[]) =>
  Math.max(0, ...ticks.map(({ label }) => label.length));

/** Ticks for a level axis that is so many letters wide: about `most`, or as many as have room. */
export function ticksAcross(
  scale: { ticks(count: number): number[] },
  letters: number,
  most: number,
): Tick[] {
  for (let count = Math.max(2, Math.floor(most)); ; count--) {
    const ticks = labelled(scale.ticks(count));
    if (count === 1 || (longestLabel(ticks) + 1) * ticks.length <= letters) return ticks;
  }
}
