import { expect, test } from "vitest";
import type { RunEnd, Runs } from "../../core/api";
import { summary } from "./summary";

const ended = (payoff: RunEnd["payoff"]): RunEnd => ({ time: 1, payoff, cut_off: false });
const cutOff = (at_least: number): RunEnd => ({ time: 9, at_least, cut_off: true });
const of = (runs: RunEnd[], is_probability: boolean): Runs => ({
  runs,
  is_probability,
  unit: "time",
  csv: "",
});
const proved = { value: 0.5, value_text: "0.5" };

test("runs that were cut off, or never begun, are told and give bounds", () => {
  const runs = of([ended(1), ended(0), cutOff(0), cutOff(0)], true);
  expect(summary(runs, { wanted: 10, proved })).toMatch(
    /^The time ran out after 4 of 10 runs\. The property holds on between 1 and 3 of 4 runs\. 2 of them were cut off/,
  );
  expect(summary(of([ended(2), cutOff(10)], false), { wanted: 2, proved })).toMatch(
    /^The mean price of 2 runs is at least 6\./,
  );
});
