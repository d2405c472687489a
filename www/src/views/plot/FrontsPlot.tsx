import type { ComponentChildren } from "preact";
import type { CheckResult } from "../../core/api";
import { frontCurves, saveFronts } from "./front";
import { Plot } from "./Plot";
import { useFrontLabels } from "./useFrontLabels";

interface Props {
  /** Each has a front. */
  results: CheckResult[];
  nameOf: (result: CheckResult) => string;
  children: ComponentChildren;
}

/** The fronts at all points of a sweep, on one pair of axes. */
export function FrontsPlot({ results, nameOf, children }: Props) {
  const labels = useFrontLabels(results);
  const curves = results
    .toSorted((a, b) => a.index - b.index || a.point - b.point)
    .flatMap((result) => (result.front ? frontCurves(result.front, nameOf(result)) : []));
  return (
    <Plot
      results={results}
      saveCsv={() => saveFronts(results, labels)}
      curves={curves}
      xLabel={labels[0]}
      yLabel={labels[1]}
      isContinuous
      closeUp
    >
      {children}
    </Plot>
  );
}
