// A Pareto front as curves and as a table.
import { scaleLinear } from "d3-scale";
import type { CheckResult, Front } from "../../core/api";
import { quickly } from "../../core/cores";
import { download } from "../../ui/download";
import { roughly } from "../../ui/format";
import { reportFailure } from "../../ui/notices";
import type { Curve, Point } from "./curves";
import { plotTitle } from "./Plot";

type Corner = Front["inner"][number];

/** Fronts whose corners agree to this share of their largest values are drawn as one. */
const SAME = 1e-5;

/** About so many round values can be chosen along a front, besides its corners. */
const ROUND_STOPS = 20;

function coincide({ inner, outer }: Front): boolean {
  const slack = (axis: 0 | 1) => SAME * Math.max(...outer.map((corner) => corner[axis]));
  const [dx, dy] = [slack(0), slack(1)];
  return outer.every(([x, y]) =>
    inner.some((corner) => Math.abs(corner[0] - x) <= dx && Math.abs(corner[1] - y) <= dy),
  );
}

const pointOf = ([x, y]: Corner): Point => ({ x, y, text: roughly(y) });

/** `name` tells it from other fronts in the same plot. */
export function frontCurves(front: Front, name = ""): Curve[] {
  if (coincide(front)) return [{ label: name, points: front.inner.map(pointOf) }];
  const label = (words: string) => (name ? `${name}, ${words.toLowerCase()}` : words);
  return [
    { label: label("Achieved"), points: front.inner.map(pointOf) },
    { label: label("Never beaten"), points: front.outer.map(pointOf), isBound: name !== "" },
  ];
}

/** The first values of the points that can be chosen: the corners, and round numbers clear of them. */
export function stopsAlong({ inner }: Front): number[] {
  const corners = inner.map(([x]) => x);
  const [first = 0, last = first] = [corners[0], corners.at(-1)];
  const clearance = (last - first) / (3 * ROUND_STOPS);
  const round = scaleLinear([first, last], [0, 1])
    .ticks(ROUND_STOPS)
    .filter((x) => corners.every((corner) => Math.abs(corner - x) > clearance));
  return corners.length > 1 ? [...corners, ...round].sort((a, b) => a - b) : corners;
}

/** A line for each corner. Several fronts are told apart by their constants, and their properties. */
function frontRows(results: CheckResult[], objectives: string[]): string[][] {
  const hasSeveral = new Set(results.map(({ property }) => property)).size > 1;
  const names = new Set(results.flatMap(({ constants }) => Object.keys(constants)));
  const constants = results.length > 1 ? [...names] : [];
  const rows = results.flatMap((result) => {
    const which = [
      ...(hasSeveral ? [result.property] : []),
      ...constants.map((name) => String(result.constants[name] ?? "")),
    ];
    return (["inner", "outer"] as const).flatMap((side) =>
      (result.front?.[side] ?? []).map((corner) => [...which, side, ...corner.map(String)]),
    );
  });
  return [[...(hasSeveral ? ["property"] : []), ...constants, "front", ...objectives], ...rows];
}

export function saveFronts(results: CheckResult[], objectives: string[]): void {
  quickly((core) => core.tableCsv(frontRows(results, objectives))).then(
    (csv) => download(plotTitle(), "csv", csv),
    reportFailure,
  );
}
