// What many runs come to. Every run counts: leaving out those that were cut off would bias the figure.
import type { Runs, Subject, Value } from "../../core/api";
import { counted, roughly } from "../../ui/format";

export interface Tally {
  count: number;
  /** The least and the most that the payoffs can add up to. */
  least: number;
  most: number;
  cutOff: number;
  infinite: number;
}

export const amount = (payoff: Value) => (payoff === "inf" ? Infinity : Number(payoff));

export function tally({ runs, is_probability }: Runs): Tally {
  const sum = { count: runs.length, least: 0, most: 0, cutOff: 0, infinite: 0 };
  for (const { payoff, at_least = 0, cut_off } of runs) {
    sum.least += payoff === undefined ? at_least : amount(payoff);
    sum.most += payoff === undefined ? (is_probability ? 1 : Infinity) : amount(payoff);
    sum.cutOff += Number(cut_off);
    sum.infinite += Number(payoff === "inf");
  }
  return sum;
}

/** What to call the value at the start, which is the answer only if there is no `subject`. */
export function valueName({ is_probability }: Runs, subject?: Subject): string {
  if (!subject) return "value";
  return is_probability ? "probability" : "expected price";
}

const whole = (count: number) => count.toLocaleString("en");

function share({ count, least, most }: Tally, subject?: Subject): string {
  const holds = least === most ? whole(least) : `between ${whole(least)} and ${whole(most)}`;
  return `The ${subject ? "path formula" : "property"} holds on ${holds} of ${counted(count, "run")}.`;
}

function mean({ count, least, most, infinite }: Tally): string {
  const runs = counted(count, "run");
  if (infinite > 0)
    return `The price is infinite on ${whole(infinite)} of ${runs}, and so is the mean.`;
  return `The mean price of ${runs} is ${least === most ? "" : "at least "}${roughly(least / count)}.`;
}

interface Context {
  /** How many runs were asked for. */
  wanted: number;
  /** At the start. */
  proved: { value?: Value; value_text?: string };
  subject?: Subject;
}

export function summary(runs: Runs, { wanted, proved, subject }: Context): string {
  const sum = tally(runs);
  const { count, cutOff, infinite } = sum;
  const name = valueName(runs, subject);
  const sentences = [
    count < wanted && `The time ran out after ${whole(count)} of ${counted(wanted, "run")}.`,
    count > 0 && (runs.is_probability ? share(sum, subject) : mean(sum)),
    cutOff > 0 &&
      `${whole(cutOff)} of them ${cutOff === 1 ? "was" : "were"} cut off, as the time for one run ran out.`,
    `The proved ${name}${subject ? ` of \`${subject.operator}\`` : ""} is ${proved.value_text}.`,
    proved.value === "inf" &&
      infinite === 0 &&
      "These runs cannot show that: any chance of an infinite price, as for missing the target, " +
        "makes the expected price infinite, however small the chance is.",
  ];
  return sentences.filter(Boolean).join(" ");
}
