import type { CheckResult, Front } from "../../core/api";
import { answer } from "../../state/answer/answer";
import { check } from "../../state/answer/check";
import { update, updateIn } from "../../state/workspace/store";
import { AchievedNote } from "../AchievedNote";
import { frontCurves, saveFronts, stopsAlong } from "./front";
import { Plot } from "./Plot";
import { useFrontLabels } from "./useFrontLabels";

function choose(point: number): void {
  updateIn("plot", { point });
  void check();
}

/** What to do next: choose a point, or go to its strategy. */
function Guidance({ result }: { result: CheckResult }) {
  if (result.achieved) {
    return (
      <>
        <button type="button" onClick={() => update({ view: "strategy" })}>
          Read the strategy
        </button>
        <button type="button" onClick={() => update({ view: "play" })}>
          Play it
        </button>
      </>
    );
  }
  if (answer.value?.request.front_point === undefined) {
    return <span class="muted">Choose a point of the front to get its strategy.</span>;
  }
  return (
    <span role="status">
      There is no strategy to show for that point.{" "}
      <button type="button" class="link" onClick={() => update({ view: "strategy" })}>
        See why
      </button>
    </span>
  );
}

/** The second objective against the first. */
export function FrontPlot({ result, front }: { result: CheckResult; front: Front }) {
  const [xLabel, yLabel] = useFrontLabels([result]);
  return (
    <>
      <Plot
        results={[result]}
        saveCsv={() => saveFronts([result], [xLabel, yLabel])}
        curves={frontCurves(front)}
        xLabel={xLabel}
        yLabel={yLabel}
        choice={{ stops: stopsAlong(front), chosen: result.achieved?.values, choose }}
        isContinuous
        closeUp
      >
        <Guidance result={result} />
      </Plot>
      <div aria-live="polite">
        <AchievedNote />
      </div>
    </>
  );
}
