import { scaleLinear } from "d3-scale";
import { expect, test } from "vitest";
import { tickLabels, ticksAcross } from "./ticks";

test("labels are short, true and different, however large, small or close the ticks are", () => {
  expect(tickLabels([0, 0.1, 0.1 + 0.2])).toEqual(["0", "0.1", "0.3"]);
  expect(tickLabels([0, 5e11, 1e12, 1.5e12])).toEqual(["0", "5e11", "1e12", "1.5e12"]);
  expect(tickLabels([0, 5e-7, 1e-6])).toEqual(["0", "5e-7", "1e-6"]);
  expect(tickLabels([0.9999998, 0.9999999, 1])).toEqual(["0.9999998", "0.9999999", "1"]);
  expect(tickLabels([-2e30, 0])).toEqual(["-2e30", "0"]);
});

test("long labels get fewer ticks", () => {
  expect(ticksAcross(scaleLinear([0, 10], [0, 1]), 40, 10)).toHaveLength(11);
  expect(ticksAcross(scaleLinear([1000000, 1000010], [0, 1]), 40, 10)).toHaveLength(3);
});
