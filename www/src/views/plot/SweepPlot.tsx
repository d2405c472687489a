import type { CheckResult } from "../../core/api";
import { quickly } from "../../core/cores";
import type { Answer } from "../../state/answer/answer";
import { check } from "../../state/answer/check";
import { form } from "../../state/question/form";
import { names } from "../../state/workspace/analysis";
import { updateIn, workspace } from "../../state/workspace/store";
import type { Workspace } from "../../state/workspace/workspace";
import { Select } from "../../ui/controls";
import { counted } from "../../ui/format";
import { useTask } from "../../ui/useTask";
import { curveName, curvesOf, widestRange } from "./curves";
import { FrontsPlot } from "./FrontsPlot";
import { labelProperties } from "./labels";
import { Plot } from "./Plot";

type Curves = Workspace["plot"]["curves"];

function chooseCurves(curves: Curves): void {
  updateIn("plot", { curves });
  void check();
}

const asksTradeOff = () => form.value?.second !== undefined;

export function SweepPlot({ answer, ranges }: { answer: Answer; ranges: string[] }) {
  const { request, report } = answer;
  const { plot } = workspace.value;
  // Fronts have axes of their own, so a plot has either them or values.
  const fronts = report.results.filter(({ front }) => front);
  const isOfFronts =
    fronts.length > 0 && (fronts.length === report.results.length || asksTradeOff());
  const results = isOfFronts ? fronts : report.results.filter(({ front }) => !front);
  const texts = [...new Set(results.map((result) => result.property))].sort();
  const { value: described } = useTask(async () => {
    const forms = await quickly((core) => core.readProperties(texts));
    const deadlines = forms.map((form) => form?.deadline);
    return { texts, deadlines, ...labelProperties(texts, forms) };
  }, [JSON.stringify(texts)]);

  const axis =
    [plot.axis, ...(described?.deadlines ?? [])].find((name) => name && ranges.includes(name)) ??
    widestRange(results, ranges) ??
    "";
  // A constant that was given the name of another one moves with it.
  const shown = (name: string) => {
    const followers = Object.entries(request.constants ?? {}).filter(
      ([, to]) => to.trim() === name,
    );
    return [name, ...followers.map(([follower]) => follower)].join(" = ");
  };
  const others = ranges
    .filter((name) => isOfFronts || name !== axis)
    .map((name): [string, string] => [name, shown(name)]);
  const property = ({ name, property }: CheckResult) =>
    (texts.length > 1 && name) || described?.names[described.texts.indexOf(property)] || "";

  const choices: [Curves, string][] = [["selected", "this question"]];
  if (names.value?.players.length) choices.push(["coalitions", "each coalition"]);
  choices.push(["list", "each question in the list"]);
  const leftOut = report.results.length - results.length;
  const controls = (
    <>
      <Select
        label="Curves for"
        caption="beside"
        value={plot.curves}
        options={choices}
        onChange={chooseCurves}
      />
      {leftOut > 0 && (
        <span class="muted">
          Not drawn: {counted(leftOut, isOfFronts ? "single value" : "front")}, for other axes
        </span>
      )}
    </>
  );
  if (isOfFronts) {
    return (
      <FrontsPlot results={results} nameOf={(result) => curveName(result, { others, property })}>
        {controls}
      </FrontsPlot>
    );
  }
  return (
    <Plot
      results={results}
      curves={curvesOf(results, { axis, others, property })}
      xLabel={described?.deadlines.includes(axis) ? `Deadline ${shown(axis)}` : shown(axis)}
      yLabel={described?.quantity ?? ""}
    >
      {controls}
      {ranges.length > 1 && (
        <Select
          label="Against"
          caption="beside"
          value={axis}
          options={ranges.map((name) => [name, name])}
          onChange={(name) => updateIn("plot", { axis: name })}
        />
      )}
    </Plot>
  );
}
